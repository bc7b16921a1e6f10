#include "settings/values.h"

#include "settings/quantity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Dropped around items, so that requiredFeatures and requiredLimits can be pasted as they are.
#define JSON_PUNCTUATION "[]{}\"'"

char *next_list_item(char **list, const char *separators)
{
    while (**list) {
        char *item = *list;
        char *end = item;
        while (*end && !strchr(",;\n", *end) && !strchr(separators, *end))
            end++;
        *list = *end ? end + 1 : end;
        *end = '\0';
        item = word_trim(item, JSON_PUNCTUATION);
        if (*item)
            return item;
    }
    return NULL;
}

static ValueVerdict accepted_if(bool accepted)
{
    return accepted ? VALUE_ACCEPTED : VALUE_REFUSED;
}

ValueVerdict parse_features(Settings *settings, char *value, Text *why)
{
    WebGpuProfile profile = settings->webgpu;
    for (const char *name; (name = next_list_item(&value, " \t"));) {
        size_t feature = names_find(NAMES_OF(webgpu_feature_names), name);
        if (feature == WEBGPU_FEATURE_COUNT) {
            names_refuse(NAMES_OF(webgpu_feature_names), name, "WebGPU feature", why);
            return VALUE_REFUSED;
        }
        webgpu_request_feature(&profile, (WebGpuFeature)feature);
    }
    settings->webgpu = profile;
    return VALUE_ACCEPTED;
}

static bool request_limit(WebGpuProfile *profile, char *item, Text *why)
{
    char *equals = strpbrk(item, "=:");
    if (!equals) {
        text_add_quoted(why, item, QUOTED_WORD_LIMIT);
        text_add(why, " is not NAME=N, such as maxBindGroups=8.");
        return false;
    }
    *equals = '\0';
    const char *name = word_trim(item, JSON_PUNCTUATION);
    size_t limit = names_find(NAMES_OF(webgpu_limits), name);
    if (limit == WEBGPU_LIMIT_COUNT) {
        names_refuse(NAMES_OF(webgpu_limits), name, "WebGPU limit", why);
        return false;
    }
    const WebGpuLimitInfo *info = &webgpu_limits[limit];
    uint64_t amount = 0;
    if (parse_count(word_trim(equals + 1, JSON_PUNCTUATION), &amount, why)) {
        if (webgpu_request_limit(profile, (WebGpuLimit)limit, amount))
            return true;
        text_addf(why, "%" PRIu64 " is out of range.", amount);
    }
    text_addf(why, " %s takes %s up to %" PRIu64 ".", info->name,
              info->limit_class == LIMIT_CLASS_ALIGNMENT ? "a power of two" : "a number",
              info->highest_value);
    return false;
}

ValueVerdict parse_limits(Settings *settings, char *value, Text *why)
{
    WebGpuProfile profile = settings->webgpu;
    for (char *item; (item = next_list_item(&value, ""));) {
        if (!request_limit(&profile, item, why))
            return VALUE_REFUSED;
    }
    settings->webgpu = profile;
    return VALUE_ACCEPTED;
}

static bool mute_matching_rules(bool muted[RULE_COUNT], const char *pattern)
{
    bool matched = false;
    for (size_t rule = 0; rule < RULE_COUNT; rule++) {
        if (word_matches(rules[rule].id, pattern))
            muted[rule] = matched = true;
    }
    return matched;
}

ValueVerdict parse_mute(Settings *settings, char *value, Text *why)
{
    bool muted[RULE_COUNT] = {0};
    for (const char *pattern; (pattern = next_list_item(&value, " \t"));) {
        if (!mute_matching_rules(muted, pattern)) {
            text_add_quoted(why, pattern, QUOTED_WORD_LIMIT);
            text_add(why, " matches no rule.");
            names_suggest(NAMES_OF(rules), pattern, why);
            text_add(why, " `vkscope rules` lists the ids; a pattern looks like copy.*.");
            return VALUE_REFUSED;
        }
    }
    memcpy(settings->muted, muted, sizeof(muted));
    return VALUE_ACCEPTED;
}

static ValueVerdict parse_file(char **file, const char *value)
{
    if (words_equal(value, "stdout"))
        value = "/dev/stdout";
    else if (words_equal(value, "stderr"))
        value = "/dev/stderr";
    *file = strdup(value);
    return *file ? VALUE_ACCEPTED : VALUE_OUT_OF_MEMORY;
}

ValueVerdict parse_log_file(Settings *settings, char *value, Text *why)
{
    return parse_file(&settings->log_file, value);
}

ValueVerdict parse_report_file(Settings *settings, char *value, Text *why)
{
    return parse_file(&settings->report_file, value);
}

ValueVerdict parse_message_limit(Settings *settings, char *value, Text *why)
{
    return accepted_if(parse_count(value, &settings->message_limit, why));
}

ValueVerdict parse_memory_budget(Settings *settings, char *value, Text *why)
{
    return accepted_if(parse_size(value, &settings->memory_budget, why));
}

ValueVerdict parse_hang_timeout(Settings *settings, char *value, Text *why)
{
    return accepted_if(parse_duration(value, &settings->hang_timeout, why));
}
