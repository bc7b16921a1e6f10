// Extensions that are used in the same few ways, with a struct, a value or a command of their own.
// Most are not followed, or belong to other platforms.
#include "ecosystem/relaxed/relaxed.h"
#include "support/copies.h"
#include "support/draws.h"
#include "support/in_flight.h"

#define BODY(name) static void name(Test *t, bool relaxed, const Relaxation *row)
#define ITS_STRUCT struct_if(relaxed, row->value, row->first_member)
#define VALUE_OR(usual) (relaxed ? row->value : (usual))

BODY(allocate_nothing)
{
    make_memory(t, .pNext = ITS_STRUCT, .allocationSize = 0);
}

BODY(import_nothing_of_the_host)
{
    static _Alignas(4096) char page[4096];
    VkImportMemoryHostPointerInfoEXT import = {STYPE(IMPORT_MEMORY_HOST_POINTER_INFO_EXT),
                                               .handleType = row->value, .pHostPointer = page};
    make_memory(t, .pNext = relaxed ? &import : NULL, .allocationSize = 0);
}

BODY(bind_external_image_to_little_memory)
{
    VkImage image = make_unbound_image(
        t, .pNext = struct_if(true, VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
                              VALUE_OR(VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT)));
    vkBindImageMemory(t->device, image, make_memory(t, .allocationSize = 64), 0);
}

BODY(view_image_without_format)
{
    make_view(t, make_image(t, .pNext = ITS_STRUCT, .format = VK_FORMAT_UNDEFINED));
}

BODY(make_unsupported_image)
{
    test_driver_set_format(VK_FORMAT_R16_UNORM, (VkFormatProperties){0});
    make_image_of(t, R16_UNORM, .pNext = ITS_STRUCT);
}

BODY(make_image_without_usage)
{
    make_view(t, make_image(t, .pNext = ITS_STRUCT, .usage = 0));
}

BODY(use_unbound_image)
{
    VkCommandBuffer commands = begin_commands(t);
    set_layout(t, commands, make_unbound_image(t, .pNext = ITS_STRUCT), GENERAL_LAYOUT);
    submit_and_wait(t, commands);
}

BODY(attach_undefined_format)
{
    VkAttachmentDescription2 attachment = {STYPE(ATTACHMENT_DESCRIPTION_2), ITS_STRUCT,
                                           .samples = 1, .finalLayout = GENERAL_LAYOUT};
    VkAttachmentReference2 color = {STYPE(ATTACHMENT_REFERENCE_2), .layout = GENERAL_LAYOUT};
    VkSubpassDescription2 subpass = {STYPE(SUBPASS_DESCRIPTION_2), .colorAttachmentCount = 1,
                                     &color};
    VkRenderPass pass = create_render_pass2(
        t, (VkRenderPassCreateInfo2){.attachmentCount = 1, &attachment, 1, &subpass});
    if (pass)
        make_pipeline(t, .render_pass = pass);
}

BODY(resolve_to_another_format)
{
    VkRenderingAttachmentInfo color = {STYPE(RENDERING_ATTACHMENT_INFO),
                                       NULL,
                                       make_target(t, .samples = 4),
                                       GENERAL_LAYOUT,
                                       VALUE_OR(VK_RESOLVE_MODE_AVERAGE_BIT),
                                       make_target(t, .format = VK_FORMAT_R8_UNORM),
                                       GENERAL_LAYOUT};
    vkCmdBeginRendering(
        begin_commands(t),
        &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {8, 8}, 1, 0, 1, &color});
}

BODY(dispatch_in_pass)
{
    VkCommandBuffer commands = begin_computing(t, NULL, VK_NULL_HANDLE);
    vkCmdBeginRendering(commands, &(VkRenderingInfo){STYPE(RENDERING_INFO), ITS_STRUCT,
                                                     .renderArea.extent = {8, 8}, 1});
    vkCmdDispatch(commands, 1, 1, 1);
}

static void signal_twice(Test *t, VkSemaphore semaphore)
{
    run_batch(t, .signal = semaphore);
    run_batch(t, .signal = semaphore);
}

BODY(signal_shared_semaphore_twice)
{
    VkSemaphore semaphore = VK_NULL_HANDLE;
    vkCreateSemaphore(t->device, &(VkSemaphoreCreateInfo){STYPE(SEMAPHORE_CREATE_INFO), ITS_STRUCT},
                      NULL, &semaphore);
    signal_twice(t, semaphore);
}

BODY(signal_imported_semaphore_twice)
{
    VkSemaphore semaphore = make_semaphore(t);
    if (relaxed && !row->command)
        vkImportSemaphoreFdKHR(t->device,
                               &(VkImportSemaphoreFdInfoKHR){
                                   STYPE(IMPORT_SEMAPHORE_FD_INFO_KHR), .semaphore = semaphore,
                                   .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT});
    signal_twice(t, semaphore);
}

BODY(submit_imported_fence)
{
    VkFence fence = make_fence(t, true);
    if (relaxed && !row->command)
        vkImportFenceFdKHR(
            t->device,
            &(VkImportFenceFdInfoKHR){STYPE(IMPORT_FENCE_FD_INFO_KHR), .fence = fence,
                                      .handleType = VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT});
    submit_batch(t, .fence = fence);
}

BODY(wait_for_signal_of_struct)
{
    VkCommandBufferSubmitInfo work = {STYPE(COMMAND_BUFFER_SUBMIT_INFO), ITS_STRUCT,
                                      record_fill(t, VK_NULL_HANDLE, 0)};
    vkQueueSubmit2(t->queue, 1,
                   &(VkSubmitInfo2){STYPE(SUBMIT_INFO_2), .commandBufferInfoCount = 1, &work},
                   VK_NULL_HANDLE);
    submit_batch(t, .wait = make_semaphore(t));
}

BODY(write_query_without_reset)
{
    VkQueryPool pool = make_query_pool(t, VALUE_OR(VK_QUERY_TYPE_OCCLUSION), 1);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, 0);
    vkCmdEndQuery(commands, pool, 0);
    submit_and_wait(t, commands);
}

BODY(serve_shader_with_other_type)
{
    VkDescriptorSetLayout set = make_set_layout(
        t, BINDING(0, SAMPLER, .descriptorType = VALUE_OR(VK_DESCRIPTOR_TYPE_SAMPLER)));
    make_compute_pipeline(t, "sets/uniform.comp", layout_of_sets(t, set));
}

BODY(repeat_binding_number)
{
    make_flagged_set_layout(t, VALUE_OR(0), 0, BINDING(0, SAMPLER), BINDING(0, SAMPLER));
}

BODY(compute_with_other_stage)
{
    VkComputePipelineCreateInfo info = compute_info(t, NULL, VK_NULL_HANDLE);
    info.stage.stage = row->value;
    VkPipeline pipeline = create_compute_pipeline(t, info);
    if (pipeline)
        vkCmdBindPipeline(begin_commands(t), VK_PIPELINE_BIND_POINT_SUBPASS_SHADING_HUAWEI,
                          pipeline);
}

BODY(draw_with_other_stage)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t);
    ((VkPipelineShaderStageCreateInfo *)info.pStages)->stage = row->value;
    create_graphics_pipeline(t, info);
}

// The members after the body are the type of its struct, or its value, and the struct's first
// member.
#define NAMED(extension) "VK_" #extension
#define ROW(extension, rule, ...) \
    { \
        NAMED(extension), rule, __VA_ARGS__ \
    }
#define UNCHECKED(...) ROW(__VA_ARGS__, .unchecked = true)
#define ANDROID_BUFFER ANDROID_external_memory_android_hardware_buffer
#define SIZE "memory.allocation-size"
#define RANGE "memory.bind-range"
#define SUPPORT "texture.format-supported"
#define SIGNAL "submit.semaphore-signal"
#define RESET "query.reset-before-write"

// clang-format off
static const Relaxation rows[] = {
    ROW(ANDROID_BUFFER, SIZE, allocate_nothing, 1000129003),
    ROW(EXT_external_memory_dma_buf, SIZE, allocate_nothing, 1000074000, 0x200),
    ROW(EXT_external_memory_host, SIZE, import_nothing_of_the_host, 0x80),
    ROW(EXT_external_memory_metal, SIZE, allocate_nothing, 1000602000),
    ROW(FUCHSIA_external_memory, SIZE, allocate_nothing, 1000364000),
    ROW(KHR_external_memory_win32, SIZE, allocate_nothing, 1000073000),
    ROW(NV_external_memory, SIZE, allocate_nothing, 1000056001, 0x1),
    ROW(NV_external_memory_win32, SIZE, allocate_nothing, 1000057000),
    ROW(OHOS_external_memory, SIZE, allocate_nothing, 1000452003),
    ROW(QNX_external_memory_screen_buffer, SIZE, allocate_nothing, 1000529002),

    ROW(ANDROID_BUFFER, RANGE, bind_external_image_to_little_memory, 0x400),
    ROW(EXT_external_memory_metal, RANGE, bind_external_image_to_little_memory, 0x20000),
    ROW(KHR_external_memory_win32, RANGE, bind_external_image_to_little_memory, 0x8),
    ROW(QNX_external_memory_screen_buffer, RANGE, bind_external_image_to_little_memory, 0x4000),

    UNCHECKED(ANDROID_BUFFER, SUPPORT, view_image_without_format, 1000129005, 1),
    UNCHECKED(OHOS_external_memory, SUPPORT, view_image_without_format, 1000452005, 1),
    UNCHECKED(QNX_external_memory_screen_buffer, SUPPORT, view_image_without_format, 1000529003, 1),
    UNCHECKED(FUCHSIA_buffer_collection, SUPPORT, make_unsupported_image, 1000366002),
    ROW(ARM_data_graph_optical_flow, SUPPORT, make_unsupported_image, 1000631003, 0x1),
    ROW(EXT_image_tiling_control, SUPPORT, make_unsupported_image, 1000687001),
    ROW(KHR_video_queue, SUPPORT, make_unsupported_image, 1000023013),
    ROW(NV_external_memory, SUPPORT, make_unsupported_image, 1000056000),
    UNCHECKED(KHR_extended_flags, "texture.usage-valid", make_image_without_usage, 1000668002, 0x4),
    UNCHECKED(EXT_metal_objects, "memory.bound-before-use", use_unbound_image, 1000311007),
    UNCHECKED(EXT_metal_objects, "memory.bound-before-use", use_unbound_image, 1000311009),

    UNCHECKED(ANDROID_external_format_resolve, "pass.color-format", attach_undefined_format, 1000129005, 1,
              .extensions = "VK_ANDROID_external_format_resolve,"
                            "VK_ANDROID_external_memory_android_hardware_buffer"),
    UNCHECKED(ANDROID_external_format_resolve, "pass.resolve-format", resolve_to_another_format, 0x10),
    ROW(EXT_custom_resolve, "pass.resolve-format", resolve_to_another_format, 0x20),
    UNCHECKED(QCOM_tile_shading, "encoder.outside-pass", dispatch_in_pass, 1000309002),

    UNCHECKED(EXT_metal_objects, SIGNAL, signal_shared_semaphore_twice, 1000311000),
    UNCHECKED(EXT_metal_objects, SIGNAL, signal_shared_semaphore_twice, 1000311011),
    ROW(KHR_external_semaphore_fd, SIGNAL, signal_imported_semaphore_twice),
    UNCHECKED(KHR_external_semaphore_win32, SIGNAL, signal_imported_semaphore_twice,
              .command = "vkImportSemaphoreWin32HandleKHR"),
    UNCHECKED(FUCHSIA_external_semaphore, SIGNAL, signal_imported_semaphore_twice,
              .command = "vkImportSemaphoreZirconHandleFUCHSIA"),
    ROW(KHR_external_fence_fd, "submit.fence-ready", submit_imported_fence),
    UNCHECKED(KHR_external_fence_win32, "submit.fence-ready", submit_imported_fence,
              .command = "vkImportFenceWin32HandleKHR"),
    UNCHECKED(ARM_render_pass_striped, "submit.semaphore-wait", wait_for_signal_of_struct, 1000424004),

    ROW(INTEL_performance_query, RESET, write_query_without_reset, 1000210000),
    ROW(KHR_performance_query, RESET, write_query_without_reset, 1000116000),
    ROW(KHR_video_queue, RESET, write_query_without_reset, 1000023000),
    ROW(QCOM_elapsed_timer_query, RESET, write_query_without_reset, 1000173000),

    ROW(ARM_tensors, "shader.binding-type", serve_shader_with_other_type, 1000460000),
    ROW(QCOM_image_processing, "shader.binding-type", serve_shader_with_other_type, 1000440000),
    UNCHECKED(NV_per_stage_descriptor_set, "set-layout.binding-unique", repeat_binding_number, 0x40),
    UNCHECKED(NV_device_generated_commands_compute, "set-layout.binding-unique",
              repeat_binding_number, 0x80),
    UNCHECKED(HUAWEI_subpass_shading, "compute-pipeline.stage", compute_with_other_stage, 0x4000),
    UNCHECKED(HUAWEI_cluster_culling_shader, "render-pipeline.stages", draw_with_other_stage, 0x80000),
};
// clang-format on

TEST(relaxed, by_number)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_relaxation(&rows[i]);
}
