// Hears what both layers say during a program, and judges it.
#include "platform/thread.h"
#include "robustness/random/series.h"
#include "robustness/random/verdicts.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static Mutex mutex = MUTEX_INITIALIZER(LOCK_UNRANKED);
static Progress *progress;

static struct {
    const Program *program; // the main thread's
    bool broken[RULE_COUNT];
    bool has_finding;
    char warned_vuids[1 << 12];
    uint32_t warned_call; // the latest one that drew a safety warning
    bool has_wrong_layout;
    bool has_objection;
    bool has_ended;
} heard;

static void fail_program(const char *what, const char *id, const char *message)
{
    if (!*progress->failure)
        snprintf(progress->failure, sizeof progress->failure, "%s %s\n%s", what, id, message);
}

static RuleId rule_named(const char *id)
{
    RuleId rule = 0;
    while (rule < RULE_COUNT && strcmp(rules[rule].id, id) != 0)
        rule++;
    return rule;
}

static void note_finding(RuleId rule, bool is_error, const char *message)
{
    trace("  -> %s%s\n", rules[rule].id, is_error ? "" : ", as a warning");
    if (!progress->mode.spoiled)
        fail_program("a valid program raised", rules[rule].id, message);
    for (uint32_t i = 0; !heard.broken[rule] && i < SEEDS_KEPT; i++) {
        if (!progress->seeds_breaking[rule][i]) {
            progress->seeds_breaking[rule][i] = progress->seed;
            break;
        }
    }
    heard.broken[rule] = heard.has_finding = true;
    if (is_error)
        return;
    heard.warned_call = calls_made();
    const char *vuid = strstr(message, "VUID-");
    size_t length = strlen(heard.warned_vuids);
    if (vuid)
        snprintf(heard.warned_vuids + length, sizeof heard.warned_vuids - length, "%.*s ",
                 (int)strcspn(vuid, " \n"), vuid);
}

// A rule that only warns lets the call through, and the Khronos layer may object to it later.
static bool has_been_warned_of(const Objection *error)
{
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (heard.broken[rule] && rules[rule].policy == POLICY_REPORT &&
            rule_stands_for(rule, error))
            return true;
    }
    // It is open whether a barrier with wrong queue families makes its transition.
    if (heard.broken[RULE_BARRIER_OWNERSHIP] && is_about_image_layout(error))
        return true;
    uint32_t number = number_of_vuid(true_id(error));
    return heard.warned_call == calls_made() ||
           (number && strstr(heard.warned_vuids, test_format("-%05u", number))) ||
           (is_about_image_layout(error) && names_a_layout_id(heard.warned_vuids));
}

static void judge_objection(const Objection *error)
{
    const char *id = error->pMessageIdName;
    trace("  -> %s\n", id);
    if (progress->mode.spoiled && has_been_warned_of(error))
        return;
    bool has_rule = layer_should_find(error, heard.program->has_lost_device);
    if (!progress->mode.spoiled || (has_rule && !is_excused(heard.program, error))) {
        fail_program("the Khronos layer saw", id, error->pMessage);
        return;
    }
    progress->excused += has_rule;
    printf("%s: %s in %s, seed %" PRIu64 "\n", has_rule ? "excused" : "left to the app", id,
           progress->mode.name, progress->seed);
    if (progress->is_replay && progress->seed + 1 == progress->end)
        puts(error->pMessage);
}

// What the Khronos layer objects to is kept from the driver without the layer's knowledge. The two
// then disagree about the state, so the program ends there. Returns whether to keep it.
static bool note_objection(const Objection *error)
{
    if (strstr(error->pMessage, "0xbad00000000")) // the Khronos layer has a handle 0xbad0000000bad
        fail_program("an invalid object got through:", error->pMessageIdName, error->pMessage);
    // Objects left at vkDestroyDevice are no error, and a refused destruction can leave one.
    if (heard.has_ended) {
        if (!progress->mode.spoiled)
            judge_objection(error);
        return false;
    }
    if (heard.has_objection) {
        trace("  -> %s, after the end\n", error->pMessageIdName);
        return true;
    }
    // For a secondary, the Khronos layer 1.4.309 does not know what the two generic layouts mean.
    if (strstr(error->pMessage, "was executed using") &&
        (strstr(error->pMessage, "LAYOUT_READ_ONLY_OPTIMAL") ||
         strstr(error->pMessage, "LAYOUT_ATTACHMENT_OPTIMAL")))
        return false;
    // After the first wrong layout, each layer has its own guess at the true one.
    if (is_about_image_layout(error)) {
        if (!heard.has_wrong_layout)
            judge_objection(error);
        heard.has_wrong_layout = true;
        return false;
    }
    heard.has_objection = true;
    halt_calls(true);
    judge_objection(error);
    return true;
}

static VkBool32 VKAPI_CALL hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                VkDebugUtilsMessageTypeFlagsEXT types, const Objection *data,
                                void *unused)
{
    const char *id = data->pMessageIdName;
    if (!id || !strcmp(id, "Loader Message"))
        return VK_FALSE;
    bool is_error = severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
    RuleId rule = rule_named(id);
    bool blocks = false;
    mutex_lock(&mutex);
    if (rule < RULE_COUNT)
        note_finding(rule, is_error, data->pMessage);
    else if (is_error && types & VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT)
        // Newer Khronos layers judge gated work when the gate opens, which must not fail for that.
        blocks = note_objection(data) && !heard.program->is_opening_gate;
    mutex_unlock(&mutex);
    return blocks;
}

static VkDebugUtilsMessengerEXT messenger;

static void stop_listening(void *test)
{
    vkDestroyDebugUtilsMessengerEXT(((Test *)test)->instance, messenger, NULL);
}

void listen_to_layers(Test *t, Progress *shared)
{
    progress = shared;
    start_judging();
    VkDebugUtilsMessengerCreateInfoEXT info = {
        STYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = hear,
    };
    ASSERT_EQ(vkCreateDebugUtilsMessengerEXT(t->instance, &info, NULL, &messenger), VK_SUCCESS);
    test_defer(stop_listening, t);
}

void start_judging(void)
{
    memset(&heard, 0, sizeof heard);
    heard.program = &program;
    heard.warned_call = UINT32_MAX;
}

bool finish_judging(void)
{
    // The Khronos layer may have ended the program before the finding was due.
    if (program.owed_rule && !heard.has_objection && !progress->mode.on_threads &&
        !heard.broken[rule_named(program.owed_rule)])
        fail_program("the layer did not report", program.owed_rule, "");
    heard.has_ended = true;
    progress->reported += heard.has_finding;
    progress->cut_short += heard.has_objection;
    progress->wrong_layouts += heard.has_wrong_layout;
    return !heard.has_objection;
}
