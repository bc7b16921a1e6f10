// Which errors of the Khronos layer show that a mistake got through.
#pragma once

#include <stdbool.h>

// Whether a safety rule stands for the error, and Vulkan and the rule agree that it is one.
bool should_have_been_refused(const char *id, const char *message);
// The layer does not follow layouts, and the program can go on with a wrong one.
bool is_about_image_layout(const char *id, const char *message);
