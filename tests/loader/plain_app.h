// An app that makes its own instance and device, for tests of how the layer is loaded.
#pragma once

#include "support/builders.h"

#define LAYER_NAME "VK_LAYER_VKSCOPE_webgpu"

// Shows the loader a fresh test driver and the layer, which is not enabled, and names a report.
void prepare_loader(void);
// The same, with the layer enabled.
void prepare_layer(void);
size_t count_summaries(void);

VkInstanceCreateInfo plain_instance_info(uint32_t api_version);
// One queue and, if `with_scopes`, VK_EXT_error_scope.
VkDeviceCreateInfo plain_device_info(bool with_scopes);
VkInstance create_plain_instance(VkInstanceCreateInfo info);
VkPhysicalDevice first_physical_device(VkInstance instance);
VkDevice create_plain_device(VkPhysicalDevice physical_device, bool with_scopes);

// How often the device's extension list names VK_EXT_error_scope. `layer` may be NULL.
uint32_t times_listed(VkPhysicalDevice physical_device, const char *layer);
void expect_working_scopes(VkDevice device);
// Makes an instance and a device, catches an error in a scope, and destroys them.
void run_plain_app(VkInstanceCreateInfo info);

// The library that the build's manifests name.
const char *layer_library(void);
