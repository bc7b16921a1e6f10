// What a render pass's create info says of attachments and subpasses, beyond what its plan keeps.
#pragma once

#include "core/check.h"

// Every index in `info` is in range.
Outcome check_descriptions(Check *c, const VkRenderPassCreateInfo2 *info);
// For vkCreateRenderPass, which gives the aspects of input attachments in a struct of their own.
Outcome check_input_aspect_references(Check *c, const VkRenderPassCreateInfo *info);

// Whether the subpass uses or preserves the attachment.
bool subpass_keeps_attachment(const VkSubpassDescription2 *subpass, uint32_t attachment);
