// WebGPU's usage scopes: within one dispatch or pass, what is written has no other use.
// A rule that has given its one warning is not looked for again, so its count is a lower bound.
#pragma once

#include "api/buffer/buffer.h"
#include "core/check.h"

// `indirect` may be NULL.
Outcome check_dispatch_scope(Check *c, const Buffer *indirect);
// When a subpass ends. It covers the secondaries that were executed in it.
Outcome check_subpass_scope(Check *c);
