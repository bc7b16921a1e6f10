#include "core/webgpu_limits.h"

#include "util/text.h"

bool wants_feature(Check *c, RuleId rule, WebGpuFeature feature)
{
    if (check_is_on(c, rule))
        report_needs_feature(c->device->report, rule, feature);
    return check_wants_mendable(c, rule);
}

bool wants_limit(Check *c, RuleId rule, WebGpuLimit limit, uint64_t value)
{
    if (check_is_on(c, rule))
        report_needs_limit(c->device->report, rule, limit, value);
    return check_wants_mendable(c, rule);
}

bool fail_for_feature(Check *c, RuleId rule, WebGpuFeature feature, const char *what, ...)
{
    char subject[sizeof(Name) * 3];
    Text text = TEXT_IN(subject);
    va_list arguments;
    va_start(arguments, what);
    text_addv(&text, what, arguments);
    va_end(arguments);
    return check_fail(c, rule, "%s needs the WebGPU feature %s", subject,
                      webgpu_feature_names[feature]);
}

bool fail_for_limit(Check *c, RuleId rule, WebGpuLimit limit, uint64_t value, const char *what, ...)
{
    char subject[sizeof(Name) * 3];
    Text text = TEXT_IN(subject);
    va_list arguments;
    va_start(arguments, what);
    text_addv(&text, what, arguments);
    va_end(arguments);
    return check_fail(c, rule, "%s (%" PRIu64 ") is %s WebGPU's %s (%" PRIu64 ")", subject, value,
                      is_alignment_limit(limit) ? "not a multiple of" : "above",
                      webgpu_limits[limit].name, c->device->settings->webgpu.limits[limit]);
}
