#pragma once

#include "core/check.h"

Outcome check_label_end(Check *c);
Outcome check_labels_closed(Check *c, const CommandBuffer *commands);
// `open` is how many labels the queue has open, and is brought up to date.
Outcome check_labels_at_submit(Check *c, const CommandBuffer *commands, uint64_t *open);
uint64_t labels_open_after(const CommandBuffer *commands, uint64_t open);
