#include "api/pipeline/pipeline.h"

#include "registry/structures.h"

#include <string.h>

static const struct {
    VkShaderStageFlagBits bit;
    const char *noun;
} stages[GRAPHICS_STAGE_COUNT] = {
    [STAGE_VERTEX] = {VK_SHADER_STAGE_VERTEX_BIT, "vertex"},
    [STAGE_TESSELLATION_CONTROL] = {VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
                                    "tessellation control"},
    [STAGE_TESSELLATION_EVALUATION] = {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT,
                                       "tessellation evaluation"},
    [STAGE_GEOMETRY] = {VK_SHADER_STAGE_GEOMETRY_BIT, "geometry"},
    [STAGE_TASK] = {VK_SHADER_STAGE_TASK_BIT_EXT, "task"},
    [STAGE_MESH] = {VK_SHADER_STAGE_MESH_BIT_EXT, "mesh"},
    [STAGE_FRAGMENT] = {VK_SHADER_STAGE_FRAGMENT_BIT, "fragment"},
};

VkShaderStageFlagBits stage_bit(GraphicsStage stage)
{
    return stages[stage].bit;
}

const char *stage_noun(GraphicsStage stage)
{
    return stages[stage].noun;
}

GraphicsStage stage_before(const Pipeline *pipeline, GraphicsStage stage)
{
    GraphicsStage last = stage;
    for (GraphicsStage earlier = 0; earlier < stage; earlier++)
        last = pipeline->stages & stage_bit(earlier) ? earlier : last;
    return last;
}

// VkPipelineCreateFlags2CreateInfo, which decides what is a library even if the headers lack it.
#define WIDE_FLAGS_TYPE ((VkStructureType)1000470005)

uint64_t pipeline_flags(const void *chain, VkPipelineCreateFlags flags)
{
    return chained_flags(chain, WIDE_FLAGS_TYPE, flags);
}

void pipeline_clear(Pipeline *pipeline)
{
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++)
        shader_reflection_release(pipeline->shaders[stage]);
    memset((char *)pipeline + sizeof(Object), 0, sizeof *pipeline - sizeof(Object));
}

static void pipeline_finish(Device *device, Object *object)
{
    pipeline_clear((Pipeline *)object);
}

OBJECT_CLASS(Pipeline, .finish = pipeline_finish);
