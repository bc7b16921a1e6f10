#pragma once

#include <vulkan/vulkan.h>

#ifndef CARELESS
// Returns a failure to the caller.
#define TRY(call) \
    do { \
        VkResult tried = (call); \
        if (tried != VK_SUCCESS) \
            return tried; \
    } while (0)
#else
// The careless variant differs only here. It is there for `vkscope sweep` to catch.
#define TRY(call) ((void)(call))
#endif
