// What a render pass says of its attachments, subpasses and dependencies. Each test edits one pass.
#include "api/render_pass/pass_scene.h"

#define STAGE(name) VK_PIPELINE_STAGE_##name##_BIT
#define ASPECT(name) VK_IMAGE_ASPECT_##name##_BIT
#define UNUSED VK_ATTACHMENT_UNUSED
#define EXTERNAL VK_SUBPASS_EXTERNAL
#define GENERAL VK_IMAGE_LAYOUT_GENERAL
#define BY_REGION VK_DEPENDENCY_BY_REGION_BIT
#define VIEW_LOCAL VK_DEPENDENCY_VIEW_LOCAL_BIT
#define DRIVER .test_driver = true

enum {
    COLOR,
    DEPTH,
    SPARE,
    ATTACHMENT_COUNT
};

// Subpass 0 draws to COLOR and DEPTH. Subpass 1 depends on it, and reads COLOR.
typedef struct {
    VkRenderPassCreateInfo2 info;
    VkAttachmentDescription2 attachments[ATTACHMENT_COUNT];
    VkAttachmentReference2 color, depth, input, resolve;
    VkSubpassDescriptionDepthStencilResolve depth_resolve;
    VkSubpassDescription2 subpasses[2];
    VkSubpassDependency2 dependency;
    uint32_t preserved;
    uint32_t correlated[2];
} Pass;

static Pass *new_pass(void)
{
    Pass *p = test_allocate(sizeof *p);
    for (int i = 0; i < ATTACHMENT_COUNT; i++)
        p->attachments[i] =
            (VkAttachmentDescription2){STYPE(ATTACHMENT_DESCRIPTION_2),
                                       .format = i ? DEPTH_STENCIL_FORMAT : COLOR_FORMAT,
                                       VK_SAMPLE_COUNT_1_BIT,
                                       VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                       0,
                                       VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                       .finalLayout = GENERAL};
    p->color = (VkAttachmentReference2){STYPE(ATTACHMENT_REFERENCE_2), NULL, COLOR, GENERAL,
                                        ASPECT(COLOR)};
    p->depth = p->input = p->resolve = p->color;
    p->depth.attachment = DEPTH;
    p->resolve.attachment = SPARE;
    p->subpasses[0] = (VkSubpassDescription2){STYPE(SUBPASS_DESCRIPTION_2),
                                              .pInputAttachments = &p->input,
                                              1,
                                              &p->color,
                                              NULL,
                                              &p->depth};
    p->subpasses[1] =
        (VkSubpassDescription2){STYPE(SUBPASS_DESCRIPTION_2), .inputAttachmentCount = 1, &p->input,
                                .pPreserveAttachments = &p->preserved};
    p->dependency = (VkSubpassDependency2){STYPE(SUBPASS_DEPENDENCY_2),
                                           NULL,
                                           0,
                                           1,
                                           STAGE(COLOR_ATTACHMENT_OUTPUT),
                                           STAGE(FRAGMENT_SHADER),
                                           .dependencyFlags = BY_REGION};
    p->info = (VkRenderPassCreateInfo2){.attachmentCount = ATTACHMENT_COUNT,
                                        p->attachments,
                                        2,
                                        p->subpasses,
                                        1,
                                        &p->dependency,
                                        0,
                                        p->correlated};
    return p;
}

static void resolve_depth(Pass *p)
{
    p->attachments[COLOR].samples = p->attachments[DEPTH].samples = VK_SAMPLE_COUNT_4_BIT;
    p->depth_resolve = (VkSubpassDescriptionDepthStencilResolve){
        STYPE(SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE), NULL, VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
        VK_RESOLVE_MODE_SAMPLE_ZERO_BIT, &p->resolve};
    p->subpasses[0].pNext = &p->depth_resolve;
}

static void give_views(Pass *p, uint32_t mask)
{
    p->subpasses[0].viewMask = p->subpasses[1].viewMask = mask;
}

static void preserve(Pass *p, uint32_t attachment)
{
    p->subpasses[1].preserveAttachmentCount = 1;
    p->preserved = attachment;
}

// `setup` is a bracketed list of Setup's members, and the rest are edits of `p`.
#define AREA_ROW(area, rule, name, setup, ...) \
    RULE_VARIANT(area, rule, name, SETUP_MEMBERS setup) \
    { \
        Pass *p = new_pass(); \
        __VA_ARGS__; \
        create_render_pass2(t, p->info); \
    }
#define ROW(...) AREA_ROW(pass, __VA_ARGS__)

ROW(description, no_format, (), p->attachments[SPARE].format = wrong ? 0 : COLOR_FORMAT)
ROW(description, samples, (.message = "samples is 64"),
    p->attachments[SPARE].samples = wrong ? 64 : 4)
ROW(description, bind_point, (), p->subpasses[1].pipelineBindPoint = wrong)
ROW(description, no_input_aspect, (.message = "aspectMask is 0"), p->input.aspectMask = !wrong)
ROW(description, other_input_aspect, (),
    p->input.aspectMask = wrong ? ASPECT(DEPTH) : ASPECT(COLOR))
ROW(description, metadata, (.message = "METADATA"),
    p->input.aspectMask |= wrong ? ASPECT(METADATA) : 0)
ROW(description, input_format, (), p->input.attachment = SPARE,
    p->attachments[SPARE].format = wrong ? VK_FORMAT_BC1_RGB_UNORM_BLOCK : COLOR_FORMAT)
ROW(description, cleared_input, (), p->attachments[SPARE] = p->attachments[COLOR],
    p->input.attachment = wrong ? SPARE : COLOR,
    p->attachments[p->input.attachment].loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR)
ROW(description, preserves_nothing, (), preserve(p, wrong ? UNUSED : DEPTH))
ROW(description, preserves_its_own, (), preserve(p, wrong ? COLOR : DEPTH))

ROW(description, input_without_format, (), p->input.attachment = SPARE,
    p->attachments[SPARE].format = wrong ? 0 : COLOR_FORMAT)

static void two_inputs_at_most(TestDriverConfig *config)
{
    config->properties.limits.maxPerStageDescriptorInputAttachments = 2;
}

ROW(description, input_count, (.configure = two_inputs_at_most),
    VkAttachmentReference2 inputs[] = {p->input, p->input, p->input};
    p->subpasses[1].inputAttachmentCount = 2 + wrong, p->subpasses[1].pInputAttachments = inputs)

ROW(layout, loads_undefined, (.message = "with loadOp LOAD"),
    p->attachments[COLOR].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
    p->attachments[COLOR].initialLayout = !wrong)
ROW(layout, loads_undefined_stencil, (.message = "with stencilLoadOp LOAD"),
    p->attachments[wrong ? DEPTH : COLOR].stencilLoadOp = VK_ATTACHMENT_LOAD_OP_LOAD)
ROW(layout, loads_separate_stencil, (.message = "stencilInitialLayout"),
    VkAttachmentDescriptionStencilLayout stencil = {STYPE(ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT),
                                                    NULL, !wrong, GENERAL};
    p->attachments[DEPTH].pNext = &stencil, p->attachments[DEPTH].initialLayout = GENERAL,
    p->attachments[DEPTH].stencilLoadOp = VK_ATTACHMENT_LOAD_OP_LOAD)
ROW(layout, stencil_twice, (.message = "beside a chained"),
    VkAttachmentReferenceStencilLayout stencil = {STYPE(ATTACHMENT_REFERENCE_STENCIL_LAYOUT), NULL,
                                                  VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL};
    p->attachments[DEPTH].format = VK_FORMAT_S8_UINT, p->depth.layout = stencil.stencilLayout,
    p->depth.pNext = wrong ? &stencil : NULL)
ROW(layout, two_in_a_subpass, (.message = "also uses attachment 0 in"),
    p->subpasses[0].inputAttachmentCount = 1,
    p->color.layout = wrong ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL : GENERAL)

ROW(resolve_source, no_depth, (.blocked = "vkCreateRenderPass2"), resolve_depth(p),
    p->subpasses[0].pDepthStencilAttachment = wrong ? NULL : &p->depth)
ROW(resolve_source, unused_depth, (), resolve_depth(p),
    p->depth.attachment = wrong ? UNUSED : DEPTH)
ROW(resolve_source, no_stencil, (.message = "STENCIL"), resolve_depth(p),
    p->attachments[DEPTH].format = wrong ? DEPTH_FORMAT : VK_FORMAT_D32_SFLOAT_S8_UINT,
    p->attachments[SPARE].format = VK_FORMAT_D32_SFLOAT_S8_UINT)
ROW(resolve_mode, none, (), resolve_depth(p),
    p->depth_resolve.depthResolveMode = p->depth_resolve.stencilResolveMode = !wrong)
ROW(resolve_mode, stencil_average, (), resolve_depth(p),
    p->depth_resolve.stencilResolveMode = wrong ? VK_RESOLVE_MODE_AVERAGE_BIT
                                                : VK_RESOLVE_MODE_SAMPLE_ZERO_BIT)

static void few_resolves(TestDriverConfig *config)
{
    config->properties12.supportedDepthResolveModes &= ~VK_RESOLVE_MODE_MAX_BIT;
    config->properties12.independentResolve = VK_FALSE;
}

ROW(resolve_mode, depth_maximum, (.configure = few_resolves), resolve_depth(p),
    p->depth_resolve.depthResolveMode = p->depth_resolve.stencilResolveMode =
        wrong ? VK_RESOLVE_MODE_MAX_BIT : VK_RESOLVE_MODE_MIN_BIT)
ROW(resolve_mode, independent, (.configure = few_resolves, .message = "lacks independentResolve"),
    resolve_depth(p), p->depth_resolve.stencilResolveMode = wrong ? VK_RESOLVE_MODE_MIN_BIT : 0)

ROW(dependency, backwards, (), p->dependency.srcSubpass = wrong ? 1 : EXTERNAL,
    p->dependency.dstSubpass = 0)
ROW(dependency, all_outside, (), p->dependency.srcSubpass = wrong ? EXTERNAL : 0,
    p->dependency.dstSubpass = EXTERNAL)
ROW(dependency, from_compute, (), p->dependency.srcSubpass = wrong ? 0 : EXTERNAL,
    p->dependency.srcStageMask = STAGE(COMPUTE_SHADER))
ROW(dependency, to_transfer, (),
    p->dependency.dstStageMask = wrong ? STAGE(TRANSFER) : STAGE(ALL_GRAPHICS))
ROW(dependency, not_by_region, (), p->dependency.dstSubpass = !wrong,
    p->dependency.dependencyFlags = 0)
ROW(dependency, leaves_framebuffer_space, (), p->dependency.dstSubpass = !wrong,
    p->dependency.dstStageMask = STAGE(VERTEX_SHADER))
ROW(dependency, preserves_the_unused, (), preserve(p, wrong ? SPARE : DEPTH))
AREA_ROW(barrier, access, dependency, (),
         p->dependency.srcAccessMask = wrong ? VK_ACCESS_SHADER_READ_BIT
                                             : VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT)
AREA_ROW(barrier, access, chained_dependency, (),
         VkMemoryBarrier2 masks = {STYPE(MEMORY_BARRIER_2), .srcStageMask = STAGE(FRAGMENT_SHADER),
                                   .dstStageMask = STAGE(FRAGMENT_SHADER),
                                   .dstAccessMask = wrong ? VK_ACCESS_INDEX_READ_BIT : 0};
         p->dependency.pNext = &masks, p->dependency.srcStageMask = p->dependency.dstStageMask = 0)
AREA_ROW(barrier, stages, dependency, (.disable = wrong ? "geometryShader" : NULL),
         p->dependency.dstStageMask = STAGE(GEOMETRY_SHADER))

ROW(view_mask, in_one_subpass, (), give_views(p, 1), p->subpasses[1].viewMask = !wrong)
ROW(view_mask, limit, (DRIVER, .message = "maxMultiviewViewCount (6)"),
    give_views(p, 1U << (wrong ? 31 : 5)))
ROW(multiview, local_without_views, (), give_views(p, !wrong),
    p->dependency.dependencyFlags = VIEW_LOCAL)
ROW(multiview, local_from_outside, (), give_views(p, 1), p->dependency.dependencyFlags = VIEW_LOCAL,
    p->dependency.srcSubpass = wrong ? EXTERNAL : 0)
ROW(multiview, local_to_outside, (), give_views(p, 1), p->dependency.dependencyFlags = VIEW_LOCAL,
    p->dependency.dstSubpass = wrong ? EXTERNAL : 1)
ROW(multiview, not_local, (), give_views(p, 3), p->dependency.dstSubpass = 0,
    p->dependency.dependencyFlags |= wrong ? 0 : VIEW_LOCAL)
ROW(multiview, offset, (), give_views(p, 3), p->dependency.viewOffset = 1,
    p->dependency.dependencyFlags = wrong ? 0 : VIEW_LOCAL)
ROW(multiview, offset_to_itself, (), give_views(p, 3), p->dependency.viewOffset = 1,
    p->dependency.dependencyFlags |= VIEW_LOCAL, p->dependency.dstSubpass = !wrong)
ROW(multiview, correlated_without_views, (), give_views(p, !wrong),
    p->info.correlatedViewMaskCount = p->correlated[0] = 1)
ROW(multiview, correlated_twice, (), give_views(p, 7), p->info.correlatedViewMaskCount = 2,
    p->correlated[0] = 3, p->correlated[1] = wrong ? 6 : 4)

// What the first form gives in chained arrays.

static void create_chained(Test *t, const void *chain)
{
    VkAttachmentDescription attachment = {0, COLOR_FORMAT, 1, .initialLayout = GENERAL, GENERAL};
    VkSubpassDescription subpass = {.inputAttachmentCount = 1,
                                    &(VkAttachmentReference){0, GENERAL}};
    VkSubpassDependency dependency = {EXTERNAL, 0, STAGE(TRANSFER), STAGE(FRAGMENT_SHADER)};
    create_render_pass(t,
                       (VkRenderPassCreateInfo){.pNext = chain,
                                                0,
                                                1,
                                                &attachment,
                                                1,
                                                &subpass,
                                                2,
                                                (VkSubpassDependency[]){dependency, dependency}});
}

#define ASPECT_ROW(rule, name, ...) \
    RULE_VARIANT(pass, rule, name) \
    { \
        create_chained(t, &(VkRenderPassInputAttachmentAspectCreateInfo){ \
                              STYPE(RENDER_PASS_INPUT_ATTACHMENT_ASPECT_CREATE_INFO), NULL, 1, \
                              &(VkInputAttachmentAspectReference){__VA_ARGS__}}); \
    }
#define OFFSETS_ROW(rule, name, count) \
    RULE_VARIANT(pass, rule, name) \
    { \
        create_chained( \
            t, &(VkRenderPassMultiviewCreateInfo){STYPE(RENDER_PASS_MULTIVIEW_CREATE_INFO), \
                                                  .dependencyCount = (count), (int32_t[3]){0}}); \
    }

ASPECT_ROW(framebuffer_matches, aspect_of_no_subpass, wrong, 0, ASPECT(COLOR))
ASPECT_ROW(framebuffer_matches, aspect_of_no_input, 0, wrong, ASPECT(COLOR))
ASPECT_ROW(description, chained_aspect, 0, 0, wrong ? ASPECT(STENCIL) : ASPECT(COLOR))
OFFSETS_ROW(framebuffer_matches, too_few_offsets, 2 - wrong)
OFFSETS_ROW(multiview, too_many_offsets, 2 + wrong)

static void no_compute(TestDriverConfig *config)
{
    config->queue_families[0].queueFlags &= ~VK_QUEUE_COMPUTE_BIT;
}

RULE_VARIANT(barrier, stages, pass_on_a_queue, .configure = no_compute)
{
    VkSubpassDependency dependency = {EXTERNAL, 0, wrong ? STAGE(COMPUTE_SHADER) : STAGE(TRANSFER),
                                      STAGE(FRAGMENT_SHADER)};
    begin_subpasses(t, make_subpasses(t, 1, &dependency), VK_SUBPASS_CONTENTS_INLINE);
}
