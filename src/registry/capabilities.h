// Every feature and property struct of vk.xml, gathered in two structs.
//
// Features has a bool for each feature, under its Vulkan name. Those of newer_features.tsv exist
// with any headers, and stay false where the headers lack them.
// ChainedProperties holds VkPhysicalDeviceSubgroupProperties as `Subgroup`, and so on.
#pragma once

#include "registry/extensions.h"

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

#include "generated/capability_structs.h"

void features_add_core(Features *features, const VkPhysicalDeviceFeatures *core);
void features_add_struct(Features *features, const VkBaseInStructure *link);

// Returns a pNext chain of the structs whose extension or version is marked in `available`.
void *properties_link(ChainedProperties *properties, const bool *available);
