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
// Switches on what newer_features.tsv lists for the available extensions, where the build lacks the
// struct that would tell.
void features_add_assumed(Features *features, const bool *available);
void features_add_struct(Features *features, const VkBaseInStructure *link);

// Returns a pNext chain of the structs whose extension or version is marked in `available`.
void *properties_link(ChainedProperties *properties, const bool *available);
