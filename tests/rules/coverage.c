#include "rules/rules.h"
#include "support/rule.h"

#include <string.h>

// A build has no check of a command that its headers lack.
static bool is_newer_than_build(const Rule *rule)
{
#ifndef VK_KHR_dynamic_rendering_local_read
    if (strstr(rule->id, "pass.local-read") || strstr(rule->id, "draw.attachment-mapping"))
        return true;
#endif
#ifndef VK_EXT_dynamic_rendering_unused_attachments
    if (strstr(rule->id, "draw.attachment-declared"))
        return true;
#endif
    return false;
}

TEST(coverage, every_checked_rule_has_a_test)
{
    const char *untested = "";
    for (const Rule *rule = rules; rule < rules + RULE_COUNT; rule++) {
        bool is_checked =
            rule->rule_class == RULE_CLASS_SAFETY || rule->rule_class == RULE_CLASS_PORTABILITY;
        if (is_checked && !is_newer_than_build(rule) && !is_rule_covered(rule->id))
            untested = test_format("%s\n  %s", untested, rule->id);
    }
    EXPECT_THAT(!*untested, "these rules have no RULE_TEST:%s", untested);
}
