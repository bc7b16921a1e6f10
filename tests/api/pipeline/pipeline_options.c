// Flags, robustness, feedback and caches, and the state of a graphics pipeline that WebGPU lacks.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/rule.h"
#include "support/stages.h"

#define MEMBERS(...) __VA_ARGS__
#define DRIVER .test_driver = true
#define FLAG(name) VK_PIPELINE_CREATE_##name
#define WITHOUT(feature) .disable = wrong ? #feature : NULL

// `setup` is a bracketed list of Setup's members, and the rest are members of GraphicsPipeline.
#define ROW(area, rule, name, setup, ...) \
    RULE_VARIANT(area, rule, name, MEMBERS setup) \
    { \
        make_pipeline(t, __VA_ARGS__); \
    }
// The same, with the members of StageTrial.
#define COMPUTE_ROW(area, rule, name, setup, ...) \
    RULE_VARIANT(area, rule, name, MEMBERS setup) \
    { \
        try_compute_stage(t, "empty.comp", __VA_ARGS__); \
    }

#define PROTECTED_ACCESS DRIVER, .extensions = "VK_EXT_pipeline_protected_access"

ROW(pipeline, options, cache_control, (WITHOUT(pipelineCreationCacheControl)),
    .flags = FLAG(EARLY_RETURN_ON_FAILURE_BIT))
ROW(pipeline, options, dispatch_base, (), .flags = wrong ? FLAG(DISPATCH_BASE_BIT) : 0)
COMPUTE_ROW(pipeline, options, protected_access,
            (PROTECTED_ACCESS, WITHOUT(pipelineProtectedAccess)),
            .flags = FLAG(NO_PROTECTED_ACCESS_BIT_EXT))
COMPUTE_ROW(pipeline, options, both_protections, (PROTECTED_ACCESS),
            .flags = FLAG(NO_PROTECTED_ACCESS_BIT_EXT) |
                     (wrong ? FLAG(PROTECTED_ACCESS_ONLY_BIT_EXT) : 0))

RULE_VARIANT(pipeline, options, base)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t, .flags = FLAG(DERIVATIVE_BIT));
    info.basePipelineHandle = make_pipeline(t, .flags = wrong ? 0 : FLAG(ALLOW_DERIVATIVES_BIT));
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(pipeline, options, base_in_the_batch)
{
    VkComputePipelineCreateInfo infos[] = {compute_info(t, NULL, NULL),
                                           compute_info(t, NULL, NULL)};
    infos[0].flags = wrong ? 0 : FLAG(ALLOW_DERIVATIVES_BIT);
    infos[1].flags = FLAG(DERIVATIVE_BIT);
    infos[1].basePipelineIndex = 0;
    vkCreateComputePipelines(t->device, VK_NULL_HANDLE, 2, infos, NULL, (VkPipeline[2]){0});
}

RULE_VARIANT(pipeline, options, library, DRIVER,
             .extensions = LIBRARY_EXTENSIONS ",VK_EXT_pipeline_protected_access",
             .message = "has the flag NO_PROTECTED_ACCESS")
{
    VkPipeline library = make_pipeline(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE),
                                       .flags = FLAG(NO_PROTECTED_ACCESS_BIT_EXT));
    make_pipeline(t, .parts = LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE), LINKED(library),
                  .flags = wrong ? 0 : FLAG(NO_PROTECTED_ACCESS_BIT_EXT));
}

#define FEEDBACK(count) \
    .next = &(VkPipelineCreationFeedbackCreateInfo) \
    { \
        STYPE(PIPELINE_CREATION_FEEDBACK_CREATE_INFO), NULL, &(VkPipelineCreationFeedback){0}, \
            count, (VkPipelineCreationFeedback[2]) \
        { \
            0 \
        } \
    }

ROW(pipeline, feedback_room, two_stages, (.message = "is 1, but the pipeline has 2"),
    FEEDBACK(2 - wrong))
COMPUTE_ROW(pipeline, options, spare_feedback, (), FEEDBACK(1 + wrong))

static void no_second_robustness(TestDriverConfig *config)
{
    VkPhysicalDeviceRobustness2FeaturesEXT *features =
        test_driver_struct(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT);
    features->robustBufferAccess2 = VK_FALSE;
    config->features13.robustImageAccess = VK_FALSE;
    config->properties12.robustBufferAccessUpdateAfterBind = VK_TRUE;
}

static void no_robust_updates(TestDriverConfig *config)
{
    config->properties12.robustBufferAccessUpdateAfterBind = VK_FALSE;
}

// The behaviours are DEVICE_DEFAULT, DISABLED, and the two levels.
#define ROBUSTNESS(...) \
    &(VkPipelineRobustnessCreateInfoEXT) \
    { \
        STYPE(PIPELINE_ROBUSTNESS_CREATE_INFO_EXT), __VA_ARGS__ \
    }
#define ROBUST .extensions = "VK_EXT_pipeline_robustness", .enable = "pipelineRobustness"

// Drivers without the extension skip its struct, so they too can show that the mistake is harmless.
COMPUTE_ROW(pipeline, robustness, no_extension, (.no_khronos = true),
            .next = ROBUSTNESS(.uniformBuffers = wrong))
COMPUTE_ROW(pipeline, robustness, of_a_stage,
            (DRIVER, ROBUST, .enable = wrong ? NULL : "pipelineRobustness"),
            .stage.pNext = ROBUSTNESS(.images = 1))
ROW(pipeline, robustness, second_level, (.configure = no_second_robustness, ROBUST),
    .next = ROBUSTNESS(.vertexInputs = 2 + wrong))
ROW(pipeline, robustness, images, (.configure = no_second_robustness, ROBUST),
    .next = ROBUSTNESS(.images = 1 + wrong))
ROW(pipeline, robustness, update_after_bind, (.configure = no_robust_updates, ROBUST),
    .next = ROBUSTNESS(.storageBuffers = 1 + wrong))

static VkPipelineCache make_cache(Test *t, VkPipelineCacheCreateFlags flags, size_t size,
                                  const void *data)
{
    VkPipelineCache cache = VK_NULL_HANDLE;
    vkCreatePipelineCache(
        t->device,
        &(VkPipelineCacheCreateInfo){STYPE(PIPELINE_CACHE_CREATE_INFO), NULL, flags, size, data},
        NULL, &cache);
    return cache;
}

#define CACHE_ROW(name, setup, ...) \
    RULE_VARIANT(pipeline, cache, name, MEMBERS setup) \
    { \
        make_cache(t, __VA_ARGS__); \
    }

// The data of another device is valid.
CACHE_ROW(cut_short, (), 0, wrong ? 20 : 32, (uint32_t[8]){32, 1})
CACHE_ROW(header_size, (), 0, 32, (uint32_t[8]){wrong ? 0 : 32, 1})
CACHE_ROW(header_version, (.message = "version 7"), 0, 32, (uint32_t[8]){32, wrong ? 7 : 1})
CACHE_ROW(synchronized, (WITHOUT(pipelineCreationCacheControl)),
          VK_PIPELINE_CACHE_CREATE_EXTERNALLY_SYNCHRONIZED_BIT, 0, NULL)

RULE_TEST(pipeline, cache_merge, .blocked = "vkMergePipelineCaches")
{
    VkPipelineCache caches[] = {make_cache(t, 0, 0, NULL), make_cache(t, 0, 0, NULL)};
    vkMergePipelineCaches(t->device, caches[1], 1 + wrong, caches);
}

#define STATE_ROW(...) ROW(render_pipeline, state_consistent, __VA_ARGS__)
#define STATE(name) VK_DYNAMIC_STATE_##name
#define DIVISORS .extensions = "VK_EXT_vertex_attribute_divisor"
#define DIVISOR(...) \
    .vertex_input.pNext = &(VkPipelineVertexInputDivisorStateCreateInfoEXT) \
    { \
        STYPE(PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT), NULL, 1, \
            &(VkVertexInputBindingDivisorDescriptionEXT) \
        { \
            __VA_ARGS__ \
        } \
    }

static void small_divisors(TestDriverConfig *config)
{
    VkPhysicalDeviceVertexAttributeDivisorPropertiesEXT *limits = test_driver_struct(
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_ATTRIBUTE_DIVISOR_PROPERTIES_EXT);
    limits->maxVertexAttribDivisor = 9;
}

STATE_ROW(listed_twice, (.message = "VK_DYNAMIC_STATE_SCISSOR twice"),
          DYNAMIC_STATES(STATE(SCISSOR), wrong ? STATE(SCISSOR) : STATE(VIEWPORT)))
STATE_ROW(both_viewports, (),
          DYNAMIC_STATES(STATE(VIEWPORT_WITH_COUNT), wrong ? STATE(VIEWPORT) : STATE(SCISSOR)))
STATE_ROW(both_scissors, (),
          DYNAMIC_STATES(STATE(SCISSOR_WITH_COUNT), wrong ? STATE(SCISSOR) : STATE(VIEWPORT)))
STATE_ROW(depth_bounds, (DRIVER), .depth_format = DEPTH_FORMAT,
          .depth_stencil.depthBoundsTestEnable = VK_TRUE, .depth_stencil.minDepthBounds = wrong)
STATE_ROW(shared_exponent, (DRIVER), .colors[0] = VK_FORMAT_E5B9G9R9_UFLOAT_PACK32,
          .blends[0].colorWriteMask = wrong ? 0x3 : 0xF)
STATE_ROW(shaded_samples, (), .multisample.sampleShadingEnable = VK_TRUE,
          .multisample.rasterizationSamples = wrong ? 16 : 4)
STATE_ROW(samples_of_nothing, (), .color_count = 0, .fragment = "pipeline/empty.frag",
          .render_pass = make_render_pass(t, .color_count = 0),
          .multisample.rasterizationSamples = wrong ? 16 : 4)
ROW(render_pipeline, samples_match, far_too_many, (.no_warn_run = "the driver would crash"),
    .multisample.rasterizationSamples = wrong ? 32 : 4)
STATE_ROW(divisor_of_vertices, (DIVISORS), VERTEX_BINDINGS({0, 4, !wrong}), DIVISOR(0, 1))
STATE_ROW(divisor_limit, (DIVISORS, .configure = small_divisors), VERTEX_BINDINGS({0, 4, 1}),
          DIVISOR(0, 9 + wrong))
ROW(render_pipeline, vertex_bindings_device, divisor, (DIVISORS), VERTEX_BINDINGS({0, 4, 1}),
    DIVISOR(wrong ? t->limits.maxVertexInputBindings : 0, 1))
STATE_ROW(wide_components, (DRIVER), .vertex = "pipeline/double.vert", VERTEX_BINDINGS({0, 32}),
          VERTEX_ATTRIBUTES({0, 0,
                             wrong ? VK_FORMAT_R64G64B64_SFLOAT : VK_FORMAT_R64G64B64A64_SFLOAT}))
ROW(pass, view_mask, pipeline, (DRIVER), .view_mask = wrong ? 1U << 31 : 1)

RULE_VARIANT(render_pipeline, state_consistent, stage_of_another_part,
             .extensions = LIBRARY_EXTENSIONS, .message = "no fragment shader state")
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .parts = LIBRARY_PART(PRE_RASTERIZATION_SHADERS));
    info.pStages = graphics_info(t).pStages;
    info.stageCount += wrong;
    create_graphics_pipeline(t, info);
}

#define LINE_ROW(name, setup, mode, stipples, factor, ...) \
    ROW(render_pipeline, lines, name, (.extensions = "VK_EXT_line_rasterization", MEMBERS setup), \
        .rasterization.pNext = \
            &(VkPipelineRasterizationLineStateCreateInfoEXT){ \
                STYPE(PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO_EXT), NULL, \
                VK_LINE_RASTERIZATION_MODE_##mode##_EXT, stipples, factor}, \
        __VA_ARGS__)

LINE_ROW(rectangular, (WITHOUT(rectangularLines)), RECTANGULAR, false, 0)
LINE_ROW(bresenham, (WITHOUT(bresenhamLines)), BRESENHAM, false, 0)
LINE_ROW(smooth, (WITHOUT(smoothLines)), RECTANGULAR_SMOOTH, false, 0)
LINE_ROW(stippled_default, (.disable = "stippledRectangularLines"), DEFAULT, wrong, 1)
LINE_ROW(stippled_rectangular, (WITHOUT(stippledRectangularLines)), RECTANGULAR, true, 1)
LINE_ROW(stippled_bresenham, (WITHOUT(stippledBresenhamLines)), BRESENHAM, true, 1)
LINE_ROW(stippled_smooth, (WITHOUT(stippledSmoothLines)), RECTANGULAR_SMOOTH, true, 1)
LINE_ROW(factor, (), BRESENHAM, true, 256 + wrong)
LINE_ROW(dynamic_factor,
         (.tolerate = "VUID-VkGraphicsPipelineCreateInfo-stippledLineEnable-02767",
          .because = "it overlooks that the stipple is dynamic"),
         BRESENHAM, true, 0, DYNAMIC_STATES(wrong ? STATE(SCISSOR) : STATE(LINE_STIPPLE_EXT)))
LINE_ROW(coverage, (), BRESENHAM, false, 0, .multisample.alphaToCoverageEnable = wrong)

#define VARYING VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT
#define FULL VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT
#define SIZED(size) \
    .stage.pNext = &(VkPipelineShaderStageRequiredSubgroupSizeCreateInfo) \
    { \
        STYPE(PIPELINE_SHADER_STAGE_REQUIRED_SUBGROUP_SIZE_CREATE_INFO), NULL, size \
    }
#define VERTEX_ROW(rule, name, setup, ...) \
    RULE_VARIANT(shader, rule, name, MEMBERS setup) \
    { \
        try_graphics_stages(t, "plain.vert", __VA_ARGS__); \
    }

static void sized_vertex_subgroups(TestDriverConfig *config)
{
    config->properties13.requiredSubgroupSizeStages |= VK_SHADER_STAGE_VERTEX_BIT;
}

static void sized_compute_subgroups(TestDriverConfig *config)
{
    config->properties13.requiredSubgroupSizeStages = VK_SHADER_STAGE_COMPUTE_BIT;
}

COMPUTE_ROW(shader, subgroup_options, varying, (WITHOUT(subgroupSizeControl)),
            .stage.flags = VARYING)
COMPUTE_ROW(shader, subgroup_options, varying_and_required, (DRIVER),
            .stage.flags = wrong ? VARYING : 0, SIZED(32))
VERTEX_ROW(subgroup_options, full,
           (.disable = "computeFullSubgroups", .message = "computeFullSubgroups"),
           .stage.flags = wrong ? FULL : 0)
VERTEX_ROW(subgroup_options, full_vertices, (.message = "no workgroups"),
           .stage.flags = wrong ? FULL : 0)
VERTEX_ROW(subgroup_options, stage,
           (.configure = wrong ? sized_compute_subgroups : sized_vertex_subgroups), SIZED(32))
VERTEX_ROW(subgroup_size, vertex, (.configure = sized_vertex_subgroups), SIZED(32 + wrong))

RULE_TEST(shader, inline_block_array)
{
    VkDescriptorSetLayout set =
        wrong ? make_set_layout(t, BINDING(0, INLINE_UNIFORM_BLOCK, .descriptorCount = 16))
              : make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
    make_compute_pipeline(t, "pipeline/block_array.comp", layout_of_sets(t, set));
}
