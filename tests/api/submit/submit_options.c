// What a submit says beside its work, and how fences and semaphores are made.
#include "support/in_flight.h"
#include "support/rule.h"

#define DRIVER .test_driver = true

// A batch that waits for a timeline's value 1, which it has, runs nothing, and signals.
typedef struct {
    bool second_form;
    bool on_compute_queue;
    bool is_protected;
    bool protected_work;
    VkPipelineStageFlags stages;
    uint64_t signal_value;
    uint32_t value_count;
    uint32_t device_index;
    uint32_t device_mask;
    uint32_t index_count;
} Shape;

static void submit_shape(Test *t, Shape shape)
{
    bool apart = shape.on_compute_queue && t->compute_queue;
    VkCommandPool pool =
        make_command_pool(t, apart ? TEST_FAMILY_COMPUTE : 0,
                          shape.protected_work ? VK_COMMAND_POOL_CREATE_PROTECTED_BIT : 0);
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    end_commands(t, commands);
    VkSemaphore timeline = make_timeline(t, 1);
    VkQueue queue = apart ? t->compute_queue : t->queue;

    uint32_t indices[2] = {shape.device_index};
    VkDeviceGroupSubmitInfo group = {STYPE(DEVICE_GROUP_SUBMIT_INFO),
                                     NULL,
                                     shape.index_count,
                                     indices,
                                     1,
                                     &shape.device_mask,
                                     1,
                                     &indices[1]};
    VkProtectedSubmitInfo protection = {STYPE(PROTECTED_SUBMIT_INFO), &group, shape.is_protected};
    VkTimelineSemaphoreSubmitInfo values = {STYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO),
                                            &protection,
                                            shape.value_count,
                                            (uint64_t[2]){1},
                                            1,
                                            &shape.signal_value};
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), &values, 1,        &timeline, &shape.stages, 1,
                         &commands,          1,       &timeline};

    VkSemaphoreSubmitInfo wait = {
        STYPE(SEMAPHORE_SUBMIT_INFO), NULL, timeline, 1, shape.stages, shape.device_index};
    VkSemaphoreSubmitInfo signal = {STYPE(SEMAPHORE_SUBMIT_INFO), NULL, timeline,
                                    shape.signal_value, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkCommandBufferSubmitInfo work = {STYPE(COMMAND_BUFFER_SUBMIT_INFO), NULL, commands,
                                      shape.device_mask};
    VkSubmitInfo2 info2 = {STYPE(SUBMIT_INFO_2),
                           NULL,
                           shape.is_protected ? VK_SUBMIT_PROTECTED_BIT : 0,
                           1,
                           &wait,
                           1,
                           &work,
                           1,
                           &signal};
    if (shape.second_form)
        vkQueueSubmit2(queue, 1, &info2, VK_NULL_HANDLE);
    else
        vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE);
    vkQueueWaitIdle(queue);
}

#define SUBMIT(...) \
    submit_shape(t, (Shape){.stages = VK_PIPELINE_STAGE_TRANSFER_BIT, \
                            .signal_value = 4, \
                            .value_count = 1, \
                            .device_mask = 1, \
                            .index_count = 1, \
                            __VA_ARGS__})

static void keep_values_close(TestDriverConfig *config)
{
    config->properties12.maxTimelineSemaphoreValueDifference = 100;
}

static void create_semaphore(Test *t, const void *chain)
{
    VkSemaphore semaphore = VK_NULL_HANDLE;
    vkCreateSemaphore(t->device, &(VkSemaphoreCreateInfo){STYPE(SEMAPHORE_CREATE_INFO), chain},
                      NULL, &semaphore);
}

static void create_fence(Test *t, const void *chain)
{
    VkFence fence = VK_NULL_HANDLE;
    vkCreateFence(t->device, &(VkFenceCreateInfo){STYPE(FENCE_CREATE_INFO), chain}, NULL, &fence);
}

static VKAPI_ATTR void VKAPI_CALL export_nothing(VkPhysicalDevice device,
                                                 const VkPhysicalDeviceExternalFenceInfo *info,
                                                 VkExternalFenceProperties *properties)
{
    properties->externalFenceFeatures = 0;
}

static void keep_fences_private(TestDriverConfig *config)
{
    test_driver_replace("vkGetPhysicalDeviceExternalFenceProperties",
                        (PFN_vkVoidFunction)export_nothing);
}

#define OPTION_ROW(...) RULE_ROW(submit, options, __VA_ARGS__)
#define BOTH_FORMS(name, says, setup, ...) \
    OPTION_ROW(name, says, setup, SUBMIT(__VA_ARGS__)) \
    OPTION_ROW(name##_2, says, setup, SUBMIT(.second_form = true, __VA_ARGS__))
#define SYNC_ROW(...) RULE_ROW(submit, sync_options, __VA_ARGS__)
#define CLOSE_VALUES (.configure = keep_values_close)

// clang-format off
BOTH_FORMS(stage_of_queue, "queue family 1 has only", (DRIVER), .on_compute_queue = wrong,
           .stages = VK_PIPELINE_STAGE_VERTEX_SHADER_BIT)
BOTH_FORMS(device_index, "the device index is 1", (), .device_index = wrong)
BOTH_FORMS(device_mask, "the device mask is 0x3", (), .device_mask = wrong ? 3 : 1)
BOTH_FORMS(protected_submit, "the submit is protected, but", (DRIVER), .is_protected = wrong)
BOTH_FORMS(protected_work, "the submit is unprotected", (DRIVER), .protected_work = wrong)
BOTH_FORMS(far_signal, "the value 102 is further", CLOSE_VALUES, .signal_value = 101 + wrong)
OPTION_ROW(far_wait, "the value 1 is further", CLOSE_VALUES,
           run_batch(t, .wait = make_timeline(t, 101 + wrong), .wait_value = 1))
OPTION_ROW(far_host_signal, "the value 101 is further", CLOSE_VALUES,
           signal_timeline(t, make_timeline(t, 0), 100 + wrong))
OPTION_ROW(host_stage, "holds the host stage", (),
           SUBMIT(.stages = wrong ? VK_PIPELINE_STAGE_HOST_BIT : VK_PIPELINE_STAGE_TRANSFER_BIT))
OPTION_ROW(spare_value, "2 values are chained for 1 waits", (), SUBMIT(.value_count = 1 + wrong))
OPTION_ROW(spare_index, "but 2 in VkDeviceGroupSubmitInfo", (), SUBMIT(.index_count = 1 + wrong))
RULE_ROW(device, struct_well_formed, device_indices, "but 0 in VkDeviceGroupSubmitInfo", (),
         SUBMIT(.index_count = !wrong))
RULE_ROW(barrier, stages, wait_feature, "geometryShader feature",
         (.disable = wrong ? "geometryShader" : NULL),
         SUBMIT(.stages = VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT))
RULE_ROW(barrier, synchronization2, submit, "synchronization2 feature",
         (.disable = wrong ? "synchronization2" : NULL), SUBMIT(.second_form = true))

SYNC_ROW(timeline, "timelineSemaphore feature", (.disable = wrong ? "timelineSemaphore" : NULL),
         make_timeline(t, 0))
SYNC_ROW(binary_value, "initialValue is 1", (),
         create_semaphore(t, &(VkSemaphoreTypeCreateInfo){STYPE(SEMAPHORE_TYPE_CREATE_INFO),
                                                          .initialValue = wrong}))
SYNC_ROW(two_types, "goes only with", (DRIVER),
         create_semaphore(t, &(VkExportSemaphoreCreateInfo){STYPE(EXPORT_SEMAPHORE_CREATE_INFO),
             .handleTypes = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT |
                            (wrong ? VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT : 0)}))
SYNC_ROW(private_fence, "cannot export", (.configure = wrong ? keep_fences_private : NULL, DRIVER),
         create_fence(t, &(VkExportFenceCreateInfo){STYPE(EXPORT_FENCE_CREATE_INFO),
             .handleTypes = VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT}))
// clang-format on

// Another queue has been asked for the value 3, so only the wait shows that the signal is too low.
RULE_VARIANT(submit, options, signal_below_wait, DRIVER, .message = "is not above the 3")
{
    if (!t->second_queue)
        SKIP("it needs two queues");
    VkSemaphore timeline = make_timeline(t, 0);
    VkSemaphore gate = make_timeline(t, 0);
    submit_batch(t, .queue = t->second_queue, .wait = gate, .wait_value = 1, .signal = timeline,
                 .signal_value = 3);
    submit_batch(t, .wait = timeline, .wait_value = 3, .signal = timeline,
                 .signal_value = wrong ? 2 : 4, .second_form = true);
    signal_timeline(t, gate, 1);
    vkDeviceWaitIdle(t->device);
}
