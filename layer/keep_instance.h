// A leaked device keeps its instance and its surfaces, since its threads still run in them.
#pragma once

#include "core/instance.h"

void keep_instance_note_leak(Instance *instance, VkPhysicalDevice physical);

// Call it just before vkDestroyInstance goes down the chain.
void keep_driver_instances(const Instance *instance);
