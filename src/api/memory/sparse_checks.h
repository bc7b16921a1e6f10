// The binds of vkQueueBindSparse. Which parts of a sparse resource have memory is not followed.
#pragma once

#include "core/check.h"

// Their handles and pointers must have been guarded.
Outcome check_sparse_binds(Check *c, uint32_t count, const VkBindSparseInfo *infos);
