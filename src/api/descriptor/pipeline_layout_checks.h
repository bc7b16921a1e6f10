#pragma once

#include "api/descriptor/pipeline_layout.h"
#include "core/check.h"

Outcome check_pipeline_layout(Check *c, const VkPipelineLayoutCreateInfo *info);
// The rest of the rules, once its record has been filled in.
Outcome check_layout_contents(Check *c, const LayoutContents *layout);
