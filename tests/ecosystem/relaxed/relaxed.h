// Tests of what src/registry/reviewed.tsv says that an extension relaxes.
//
// A body runs twice on the test driver. With the extension it must be silent, and without it break
// the rule. An extension that the build's headers lack is offered by name, so most bodies spell its
// values as numbers and run on every build.
#pragma once

#include "support/builders.h"

typedef struct Relaxation Relaxation;
struct Relaxation {
    const char *extensions;
    const char *rule;
    void (*body)(Test *t, bool relaxed, const Relaxation *row);
    // For a body that several rows share.
    uint32_t value;
    uint32_t first_member;
    const char *command; // is fetched; the driver gets one that does nothing, if the build lacks it
    bool unchecked;      // the summary must count something as that
    Setup setup; // for both runs, except that `enable` and `edit_device` go with the extension
};

void expect_relaxation(const Relaxation *row);

// Further arguments are members of Relaxation. The body gets `t` and `relaxed`.
#define RELAXES(extension, name, rule_id, ...) \
    static void extension##_##name(Test *t, bool relaxed, const Relaxation *row); \
    ALSO_RELAXES(extension, name, extension##_##name, rule_id, __VA_ARGS__) \
    static void extension##_##name(Test *t, bool relaxed, const Relaxation *row)

// The same with the body of another test, which is called EXTENSION_name.
#define ALSO_RELAXES(extension, name, function, rule_id, ...) \
    TEST(relaxed, extension##__##name) \
    { \
        expect_relaxation(&(Relaxation){"VK_" #extension, rule_id, function, __VA_ARGS__}); \
    }

// A struct of this type with this first member and zeros after it, or NULL unless `relaxed`.
const void *struct_if(bool relaxed, uint32_t type, uint32_t first_member);
