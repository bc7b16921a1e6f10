// One objection must mean the same under every version of the validator that makes it.
#include "shader/objections.h"
#include "support/test.h"

#define OLDEST VALIDATOR_VERSION(2023, 1)
#define NEWEST VALIDATOR_VERSION(2026, 4)

static const struct {
    const char *text;
    uint32_t version;
    bool outlasts_passes;
    bool has_patch_variables;
    ShaderVerdict verdict;
} cases[] = {
    {"[VUID-StandaloneSpirv-None-10684] explicit layout", NEWEST, .verdict = SHADER_DISPUTED},
    {"[VUID-StandaloneSpirv-MemorySemantics-10871] order", NEWEST, .verdict = SHADER_DISPUTED},
    {"[VUID-StandaloneSpirv-Flat-04744] must be flat", NEWEST, .verdict = SHADER_TOLERATED},
    {"a sentence that no table has", NEWEST, true, .verdict = SHADER_DISPUTED},
    {"a sentence that no table has", REFERENCE_VALIDATOR, true, .verdict = SHADER_INVALID},
    {"ID '7' has not been defined", NEWEST, true, .verdict = SHADER_INVALID},
    {"conflicting output location assignment", OLDEST, .verdict = SHADER_TOLERATED},
    {"conflicting output location assignment", OLDEST, false, true, SHADER_UNCHECKED},
    {"conflicting output location assignment", NEWEST, true, true, SHADER_DISPUTED},
    {"Case construct that targets 5 has invalid branch", OLDEST, true, .verdict = SHADER_UNCHECKED},
    {"Case construct that targets 5 has invalid branch", REFERENCE_VALIDATOR, true,
     .verdict = SHADER_INVALID},
};

TEST(shader_objections, are_judged_by_the_reference_version)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_set_context(test_format("%s, by %u", cases[i].text, cases[i].version));
        Objection objection = {cases[i].text, .outlasts_passes = cases[i].outlasts_passes,
                               .version = cases[i].version, .options = &(ShaderOptions){0},
                               .has_patch_variables = cases[i].has_patch_variables};
        EXPECT_EQ(objection_verdict(&objection), cases[i].verdict);
    }
}
