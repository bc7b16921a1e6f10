// A device behind the real loader and the layer. See docs/testing.md.
#pragma once

#include "driver/test_driver.h"
#include "support/test.h"

#include <vkscope/vk_ext_error_scope.h>

// How a device is made. Every member may be left out, and lists are comma-separated.
#define SWIFTSHADER_MANIFEST "/usr/lib/chromium/vk_swiftshader_icd.json"

typedef struct {
    bool unused; // lets the macros take an empty list of options

    bool test_driver; // in place of lavapipe
    // Edits the test driver before the instance is created. Implies test_driver.
    void (*configure)(TestDriverConfig *config);
    const char *driver;   // the manifest of another real driver than lavapipe
    uint32_t api_version; // 1.3 by default
    const char *extensions;
    const char *instance_extensions;
    // Every supported feature of the core and of `extensions` is on, except for the robustness
    // features, nullDescriptor and maintenance4. These name the features to change.
    const char *enable;
    const char *disable;
    // "key=value" pairs between spaces. portability is off unless they say otherwise.
    const char *settings;
    // Edits the arguments of vkCreateDevice. With may_fail, t->result holds its result.
    void (*edit_device)(VkDeviceCreateInfo *info);
    bool may_fail;
    uint32_t group_size; // chains a device group that lists the physical device once or twice

    bool no_khronos; // leaves out the Khronos layer, which otherwise fails the test on an error
    const char *tolerate; // VUIDs on which the Khronos layer is wrong,
    const char *because;  // and why
    // Takes the Khronos layer's errors in place of the test, and says whether to block the call.
    bool (*on_khronos_error)(const char *id, const char *message);
    bool no_layer;     // leaves out vkscope
    bool no_extension; // does not enable VK_EXT_error_scope
    bool no_callback;  // uncaptured errors go to the log, not to take_error
    bool untracked;    // nothing is destroyed or ended for the test, and calls take no lock

    // For rule tests only.
    VkErrorTypeEXT type;     // what the rule raises, if not a validation error
    const char *message;     // text that the message must contain
    const char *blocked;     // a command that must reach the test driver less often when `wrong`
    const char *no_warn_run; // why `wrong` cannot be passed on under safety=warn
} Setup;

typedef struct {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkResult result; // of vkCreateDevice
    VkQueue queue;   // of family 0
    // The test driver has these; lavapipe does not.
    VkQueue second_queue; // of family 0
    VkQueue compute_queue;
    VkQueue transfer_queue;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceLimits limits;
    VkPhysicalDeviceMemoryProperties memory;
    bool on_test_driver;
    bool refusing; // in a rule test: this run is `wrong`, and the layer is to refuse it
} Test;

// The device is closed when the test ends. Every Vulkan command can be called by its name, and
// what the test creates without an allocator and does not destroy is destroyed for it.
Test *open_device_with(Setup setup);
#define open_device(...) open_device_with((Setup){.unused = false, __VA_ARGS__})
// A second device of the same instance and setup.
Test *open_sibling(Test *t);
// Destroys the device and, unless it is a sibling, the instance. Close siblings first.
void close_device(Test *t);
// Leaves an object out of the clean-up.
void forget_object(Test *t, const void *handle);

// Shows the loader only this build's layer (not yet enabled), the Khronos layer and one driver,
// for a test that makes its own instance or runs a program.
void isolate_loader(bool test_driver);

#define DEVICE_TEST(suite, name, ...) \
    static void device_test_##suite##_##name(Test *t); \
    TEST(suite, name) \
    { \
        device_test_##suite##_##name(open_device(__VA_ARGS__)); \
    } \
    static void device_test_##suite##_##name(Test *t)

void push_scope(Test *t, VkErrorTypeEXT filter);
VkErrorInfoEXT pop_scope(Test *t);
// The oldest uncaptured error, or one of type NONE. One that is never taken fails the test.
VkErrorInfoEXT take_error(Test *t);
// These pop a scope or take an error, check its rule, and give its message.
#define EXPECT_ERROR(t, rule) expect_rule(HERE, pop_scope(t), rule)
#define EXPECT_NO_ERROR(t) expect_rule(HERE, pop_scope(t), "")
#define EXPECT_UNCAPTURED(t, rule) expect_rule(HERE, take_error(t), rule)
const char *expect_rule(SourceLine where, VkErrorInfoEXT error, const char *rule);

// The safety warnings that reached a debug messenger of the instance, then the portability
// warnings of its log, each as "[rule] message\n".
const char *read_warnings(Test *t);
// The instance's log and JSON Lines report so far. close_device adds the summary.
const char *read_log(Test *t);
const char *read_report(Test *t);

VkResult vkPushErrorScopeEXT(VkDevice device, VkErrorTypeEXT filter);
VkResult vkPopErrorScopeEXT(VkDevice device, VkErrorInfoEXT *error);
void vkSetUncapturedErrorCallbackEXT(VkDevice device, PFN_vkUncapturedErrorCallbackEXT callback,
                                     void *user_data);
void vkSetDeviceLostCallbackEXT(VkDevice device, PFN_vkDeviceLostCallbackEXT callback,
                                void *user_data);
VkResult vkGetDeviceLostInfoEXT(VkDevice device, VkDeviceLostInfoEXT *info);
void vkInjectErrorEXT(VkDevice device, VkErrorTypeEXT type, const char *message);
void vkLoseDeviceEXT(VkDevice device, const char *message);
VkResult vkGetShaderCompilationInfoEXT(VkDevice device, VkShaderModule module, uint32_t *count,
                                       VkCompilationMessageEXT *messages);
