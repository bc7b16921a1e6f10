// Rules that a WebGPU app could meet by requesting a feature or a limit. Breaking one also tells
// the summary what to request.
#pragma once

#include "core/check.h"

#define WEBGPU_HAS(c, feature) ((c)->device->settings->webgpu.features[WEBGPU_FEATURE_##feature])
#define WEBGPU_LIMIT(c, limit) ((c)->device->settings->webgpu.limits[WEBGPU_LIMIT_##limit])

// Here `feature` is a WebGpuFeature and `limit` a WebGpuLimit. `what` is a format and its values,
// and the macro completes the sentence: "format %s" becomes "format X needs the feature Y".
#define REQUIRE_FEATURE(c, rule, ...) REQUIRE_FEATURE_ID(c, RULE_##rule, __VA_ARGS__)
#define REQUIRE_FEATURE_ID(c, id, feature, ...) \
    do { \
        if (!(c)->device->settings->webgpu.features[feature] && wants_feature(c, id, feature) && \
            fail_for_feature(c, id, feature, __VA_ARGS__)) \
            return WRONG; \
    } while (0)

// `value` is at most a maximum, or a multiple of an alignment: "size (512) is above maxX (256)".
#define REQUIRE_LIMIT(c, rule, limit, value, ...) \
    do { \
        if (UNLIKELY(!meets_limit(c, limit, value)) && \
            wants_limit(c, RULE_##rule, limit, value) && \
            fail_for_limit(c, RULE_##rule, limit, value, __VA_ARGS__)) \
            return WRONG; \
    } while (0)

static inline bool is_alignment_limit(WebGpuLimit limit)
{
    return limit == WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT ||
           limit == WEBGPU_LIMIT_MIN_STORAGE_BUFFER_OFFSET_ALIGNMENT;
}

static inline bool meets_limit(const Check *c, WebGpuLimit limit, uint64_t value)
{
    uint64_t allowed = c->device->settings->webgpu.limits[limit];
    return is_alignment_limit(limit) ? is_aligned(value, allowed) : value <= allowed;
}

bool wants_feature(Check *c, RuleId rule, WebGpuFeature feature);
bool wants_limit(Check *c, RuleId rule, WebGpuLimit limit, uint64_t value);
COLD bool fail_for_feature(Check *c, RuleId rule, WebGpuFeature feature, const char *what, ...)
    PRINTF_LIKE(4);
COLD bool fail_for_limit(Check *c, RuleId rule, WebGpuLimit limit, uint64_t value, const char *what,
                         ...) PRINTF_LIKE(5);
