// What only dynamic rendering has: the layouts and resolves of its attachments, and local read.
#pragma once

#include "api/render_pass/pass_start.h"
#include "core/check.h"

Outcome check_rendering_attachments(Check *c, const VkRenderingInfo *info, const PassStart *start);

#ifdef VK_KHR_dynamic_rendering_local_read
// For a pipeline or a command. `color_count` is that of its pass.
Outcome check_attachment_locations(Check *c, const VkRenderingAttachmentLocationInfoKHR *info,
                                   uint32_t color_count);
Outcome check_input_indices(Check *c, const VkRenderingInputAttachmentIndexInfoKHR *info,
                            uint32_t color_count);
// For the two commands, before those.
Outcome check_may_map_attachments(Check *c);
#endif
