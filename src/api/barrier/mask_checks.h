// Stage masks against the device and the queue, and access masks against their stages.
#pragma once

#include "api/barrier/stages.h"
#include "core/check.h"

#define STAGE_NAMES(stages) ENUM_NAME(VkPipelineStageFlagBits2, stages)
#define ACCESS_NAMES(accesses) ENUM_NAME(VkAccessFlagBits2, accesses)

// The stages that need a feature which is off.
VkPipelineStageFlags2 stages_switched_off(const Device *device);

// `member` names the mask. `vuids` comes from the macro of check.h.
Outcome check_stage_features(Check *c, const char *member, VkPipelineStageFlags2 stages);
// The same for a mask of the first form, which may not always be 0.
Outcome check_old_stage_features(Check *c, const char *member, VkPipelineStageFlags2 stages);
Outcome check_stages_on_queue(Check *c, const char *vuids, const char *member,
                              VkPipelineStageFlags2 stages);
// `side` is "src" or "dst". Without `vuids`, those of the second form's structs apply.
Outcome check_accesses(Check *c, const char *vuids, const char *side, VkAccessFlags2 accesses,
                       VkPipelineStageFlags2 stages);

// For an object that only a queue with one of these capabilities could use.
Outcome check_some_family_can(Check *c, RuleId rule, const char *vuids, VkQueueFlags capabilities);
