// A rule's test: a mistake, and its nearest valid twin. See docs/testing.md.
#pragma once

#include "rules/rules.h"
#include "support/builders.h"

// RULE_TEST(set_layout, binding_unique) tests set-layout.binding-unique. Further arguments are
// members of Setup, and may depend on `wrong`. The body gets `t` and `wrong`.
#define RULE_TEST(area, name, ...) DEFINE_RULE_TEST(area, name, name, __VA_ARGS__)
// Another test of the same rule.
#define RULE_VARIANT(area, name, variant, ...) \
    DEFINE_RULE_TEST(area, name, name##__##variant, __VA_ARGS__)

// A row of a table of such tests: its name, text of its message, members of Setup in brackets, and
// its one statement.
#define RULE_ROW(area, name, variant, says, setup, ...) \
    RULE_VARIANT(area, name, variant, .message = (says), UNBRACKETED setup) \
    { \
        __VA_ARGS__; \
    }
#define UNBRACKETED(...) __VA_ARGS__
// Calls a builder with the members in `valid`, and if `wrong` with those in `mistake` over them.
#define SPOILED(builder, valid, mistake) \
    (wrong ? builder(t, UNBRACKETED valid, UNBRACKETED mistake) : builder(t, UNBRACKETED valid))

// For a file where such a mistake overrides a call or a compound literal, which is then skipped.
#ifdef __clang__
#define OVERRIDES_POINTERS
#else
#define OVERRIDES_POINTERS _Pragma("GCC diagnostic ignored \"-Woverride-init-side-effects\"")
#endif

// For a rule that no scope can catch, such as those of vkCreateDevice. The body gets `wrong`,
// runs once with each value, and does its own checking.
#define CUSTOM_RULE_TEST(area, name) \
    static void rule_body_##area##_##name(bool wrong); \
    COVER_RULE(area, name, name, NULL, NULL) \
    TEST(area, name) \
    { \
        run_custom_rule_test(rule_body_##area##_##name); \
    } \
    static void rule_body_##area##_##name(bool wrong)

// The rest serves the macros above.

#define COVER_RULE(area, rule, name, setup, body) \
    __attribute__((constructor)) static void cover_##area##_##name(void) \
    { \
        cover_rule(#area "." #rule, #area "." #name, setup, body); \
    }

#define DEFINE_RULE_TEST(area, rule, name, ...) \
    static void rule_body_##area##_##name(Test *t, bool wrong); \
    static Setup rule_setup_##area##_##name(bool wrong) \
    { \
        return (Setup){.unused = false, __VA_ARGS__}; \
    } \
    COVER_RULE(area, rule, name, rule_setup_##area##_##name, rule_body_##area##_##name) \
    TEST(area, name) \
    { \
        run_rule_test(#area "." #rule, rule_setup_##area##_##name, rule_body_##area##_##name); \
    } \
    static void rule_body_##area##_##name(Test *t, bool wrong)

typedef struct {
    RuleId rule;
    const char *name;
    Setup (*setup)(bool wrong); // NULL for a CUSTOM_RULE_TEST
    void (*body)(Test *t, bool wrong);
} RuleTest;

// Every rule's tests, up to one without a name. A child process has them in the same order.
const RuleTest *rule_tests(void);

void cover_rule(const char *symbol, const char *name, Setup (*setup)(bool wrong),
                void (*body)(Test *t, bool wrong));
bool is_rule_covered(const char *id);
void run_rule_test(const char *symbol, Setup (*setup)(bool wrong),
                   void (*body)(Test *t, bool wrong));
void run_custom_rule_test(void (*body)(bool wrong));
