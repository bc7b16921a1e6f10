#include "state/pipeline.h"

#include <string.h>

void pipeline_clear(Pipeline *pipeline)
{
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++)
        shader_reflection_release(pipeline->shaders[stage]);
    memset((char *)pipeline + sizeof(Object), 0, sizeof *pipeline - sizeof(Object));
}

static void pipeline_finish(Device *device, Object *object)
{
    (void)device;
    pipeline_clear((Pipeline *)object);
}

OBJECT_CLASS(Pipeline, .finish = pipeline_finish);
