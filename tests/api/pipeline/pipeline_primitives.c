// The execution modes and built-ins of graphics stages, and a fragment shader's input attachments.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/rule.h"

#include <spirv/unified1/spirv.h>
#include <string.h>

#define MEMBERS(...) __VA_ARGS__
#define MODE(name) SpvExecutionMode##name
#define TOPOLOGY(name) VK_PRIMITIVE_TOPOLOGY_##name
#define CONTROL \
    .tessellation_control = "pipeline/plain.tesc", .assembly.topology = TOPOLOGY(PATCH_LIST)
#define TESSELLATED CONTROL, .tessellation_evaluation = "pipeline/plain.tese"
#define GEOMETRY .geometry = "pipeline/plain.geom"
#define POINT_GEOMETRY .geometry = "pipeline/points.geom"

enum {
    NO_MODE = SpvExecutionModeMax
};

// What becomes of the execution modes of one stage, given by its index in pStages.
typedef struct {
    uint32_t stage;
    const char *shader;
    uint32_t dropped, added, operand;
} Edit;

static VkShaderModule edited_shader(Test *t, Edit edit)
{
    Spirv old = load_spirv(edit.shader);
    uint32_t *words = test_allocate(old.size + 4 * sizeof *words);
    size_t count = 5;
    memcpy(words, old.code, count * sizeof *words);
    for (const uint32_t *at = old.code + count; at < old.code + old.size / 4; at += *at >> 16) {
        SpvOp op = *at & SpvOpCodeMask;
        if (op != SpvOpExecutionMode || at[2] != edit.dropped) {
            memcpy(words + count, at, (*at >> 16) * sizeof *words);
            count += *at >> 16;
        }
        if (op == SpvOpEntryPoint && edit.added != NO_MODE) {
            uint32_t length =
                3 + (edit.added == MODE(OutputVertices) || edit.added == MODE(Invocations));
            memcpy(words + count,
                   (uint32_t[]){length << 16 | SpvOpExecutionMode, at[2], edit.added, edit.operand},
                   length * sizeof *words);
            count += length;
        }
    }
    return create_shader_module(t, (Spirv){.code = words, .size = count * sizeof *words});
}

// `setup` and `edit` are bracketed lists, and the rest are members of GraphicsPipeline.
#define EDITED_ROW(rule, name, setup, edit, ...) \
    RULE_VARIANT(render_pipeline, rule, name, MEMBERS setup) \
    { \
        VkGraphicsPipelineCreateInfo info = graphics_info(t, __VA_ARGS__); \
        Edit given = {MEMBERS edit}; \
        ((VkPipelineShaderStageCreateInfo *)info.pStages)[given.stage].module = \
            edited_shader(t, given); \
        create_graphics_pipeline(t, info); \
    }
#define ROW(rule, name, setup, ...) \
    RULE_VARIANT(render_pipeline, rule, name, MEMBERS setup) \
    { \
        make_pipeline(t, __VA_ARGS__); \
    }
#define IN_CONTROL 1, "pipeline/plain.tesc"
#define IN_EVALUATION 2, "pipeline/plain.tese"
#define IN_GEOMETRY 1, "pipeline/plain.geom"
#define SET(mode, value) MODE(mode), MODE(mode), value
#define DROP_IF_WRONG(mode) wrong ? MODE(mode) : NO_MODE, NO_MODE

EDITED_ROW(execution_modes, no_domain, (), (IN_EVALUATION, DROP_IF_WRONG(Triangles)), TESSELLATED)
EDITED_ROW(execution_modes, no_patch_size, (), (IN_CONTROL, DROP_IF_WRONG(OutputVertices)),
           TESSELLATED)
EDITED_ROW(execution_modes, patch_size, (),
           (IN_CONTROL, SET(OutputVertices, t->limits.maxTessellationPatchSize + wrong)),
           TESSELLATED)
EDITED_ROW(execution_modes, vertices, (),
           (IN_GEOMETRY, SET(OutputVertices, wrong ? t->limits.maxGeometryOutputVertices + 1 : 4)),
           GEOMETRY)
EDITED_ROW(execution_modes, invocations, (),
           (IN_GEOMETRY, SET(Invocations, t->limits.maxGeometryShaderInvocations + wrong)),
           GEOMETRY)
EDITED_ROW(primitives, no_vertices, (), (IN_GEOMETRY, SET(OutputVertices, wrong ? 0 : 3)), GEOMETRY)
EDITED_ROW(primitives, two_domains, (.message = "asks for quads"),
           (IN_CONTROL, NO_MODE, wrong ? MODE(Quads) : MODE(Triangles)), TESSELLATED)
EDITED_ROW(primitives, two_patch_sizes, (), (IN_EVALUATION, SET(OutputVertices, 3 + wrong)),
           TESSELLATED)
EDITED_ROW(primitives, tessellated, (.message = "tessellation makes lines"),
           (IN_EVALUATION, MODE(Triangles), wrong ? MODE(Isolines) : MODE(Quads)), TESSELLATED,
           GEOMETRY)
ROW(primitives, topology, (.message = "takes triangles"), GEOMETRY,
    .assembly.topology = wrong ? TOPOLOGY(LINE_LIST) : TOPOLOGY(TRIANGLE_FAN))

EDITED_ROW(built_ins, geometry_point_size, (),
           (IN_GEOMETRY, MODE(OutputTriangleStrip),
            wrong ? MODE(OutputPoints) : MODE(OutputLineStrip)),
           GEOMETRY)
EDITED_ROW(built_ins, tessellation_point_size, (),
           (IN_EVALUATION, NO_MODE, wrong ? MODE(PointMode) : NO_MODE), TESSELLATED)
#define WITHOUT_POINT_SIZE \
    .disable = wrong ? "shaderTessellationAndGeometryPointSize" : NULL, \
    .settings = "mute=shader.capability-enabled"
ROW(built_ins, geometry_point_feature, (WITHOUT_POINT_SIZE), POINT_GEOMETRY)
ROW(built_ins, tessellation_point_feature, (WITHOUT_POINT_SIZE), CONTROL,
    .tessellation_evaluation = "pipeline/points.tese")
ROW(built_ins, primitive_id, (), .geometry = wrong ? "pipeline/plain.geom" : "pipeline/points.geom",
    .fragment = "pipeline/primitive.frag")
ROW(built_ins, layer, (), POINT_GEOMETRY, .view_mask = wrong)
ROW(built_ins, sample_mask, (),
    .fragment = wrong ? "pipeline/two_mask_words.spvasm" : "pipeline/sample_mask.frag")

// The shader reads input attachment 1.
#define READS_INPUT \
    .fragment = "pipeline/input.frag", \
    .layout = \
        layout_of_sets(t, make_set_layout(t, BINDING(0, INPUT_ATTACHMENT, \
                                                     .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT)))

static VkRenderPass make_reading_pass(Test *t, uint32_t first, uint32_t second)
{
    const VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    VkAttachmentDescription attachment = {0, COLOR_FORMAT, 1, .initialLayout = general, general};
    VkSubpassDescription subpass = {.inputAttachmentCount = 2,
                                    (VkAttachmentReference[]){{first, general}, {second, general}},
                                    1,
                                    &(VkAttachmentReference){0, general}};
    return create_render_pass(
        t, (VkRenderPassCreateInfo){.attachmentCount = 1, &attachment, 1, &subpass});
}

ROW(input_attachments, unused, (.message = "no such input attachment"), READS_INPUT,
    .render_pass = wrong ? make_reading_pass(t, 0, VK_ATTACHMENT_UNUSED)
                         : make_reading_pass(t, VK_ATTACHMENT_UNUSED, 0))
ROW(input_attachments, no_render_pass, (.message = "dynamicRenderingLocalRead"), READS_INPUT,
    .render_pass = wrong ? NULL : make_reading_pass(t, 0, 0))

#ifdef VK_KHR_dynamic_rendering_local_read
#define LOCAL_READ .extensions = "VK_KHR_dynamic_rendering_local_read"

ROW(input_attachments, no_such_slot, (LOCAL_READ), READS_INPUT, .color_count = 2 - wrong,
    .colors[1] = COLOR_FORMAT)

RULE_VARIANT(pass, local_read, pipeline_indices, LOCAL_READ)
{
    make_pipeline(
        t, READS_INPUT,
        .next = &(VkRenderingInputAttachmentIndexInfoKHR){
            STYPE(RENDERING_INPUT_ATTACHMENT_INDEX_INFO_KHR), NULL, 1 + wrong, (uint32_t[]){1, 2}});
}

RULE_VARIANT(pass, local_read_range, pipeline, LOCAL_READ)
{
    make_pipeline(t, .next = &(VkRenderingAttachmentLocationInfoKHR){
                         STYPE(RENDERING_ATTACHMENT_LOCATION_INFO_KHR), NULL, 1,
                         (uint32_t[]){wrong ? 1000 : 0}});
}
#endif
