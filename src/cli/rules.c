// vkscope rules
#include "rules/rules.h"
#include "cli/message.h"
#include "cli/subcommand.h"
#include "settings/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_unchecked(const Rule *rule)
{
    return rule->rule_class == RULE_CLASS_NONE || rule->rule_class == RULE_CLASS_LATER;
}

static void print_rule(const Rule *rule, int id_width)
{
    printf("%-*s  %-11s  %-8s  %s%s\n", id_width, rule->id, rule->class_name, rule->policy_name,
           is_unchecked(rule) ? "Not checked. " : "", rule->condition);
}

static void print_detail(const char *label, const char *text)
{
    if (*text)
        printf("  %-7s %s\n", label, text);
}

static void print_whole_rule(const Rule *rule)
{
    print_rule(rule, 0);
    print_detail("Vulkan:", rule->commands);
    print_detail("WebGPU:", rule->webgpu_operation);
    print_detail("VUIDs:", rule->vuids);
}

static bool is_listed(const Rule *rule, const char *pattern, const char *word)
{
    return word_matches(rule->id, pattern) || words_equal(rule->class_name, word) ||
           (rule->policy && words_equal(rule->policy_name, word));
}

static bool print_matching_rules(const char *word)
{
    char *pattern = format_string(strpbrk(word, "*?") ? "%s" : "*%s*", word);
    size_t id_width = 0;
    for (const Rule *rule = rules; rule < rules + RULE_COUNT; rule++) {
        if (is_listed(rule, pattern, word))
            id_width = MAX(id_width, strlen(rule->id));
    }
    for (const Rule *rule = rules; rule < rules + RULE_COUNT; rule++) {
        if (is_listed(rule, pattern, word))
            print_rule(rule, (int)id_width);
    }
    free(pattern);
    return id_width > 0;
}

static int list_rules(char **arguments)
{
    const char *word = arguments[0] ? arguments[0] : "*";
    if (is_help_flag(word))
        exit_with_help();
    if (arguments[0] && (arguments[1] || strncmp(word, "--", 2) == 0))
        give_up("rules takes one pattern and no flag. Quote a pattern that holds a *.");
    size_t exact = names_find(NAMES_OF(rules), word);
    if (exact < RULE_COUNT) {
        print_whole_rule(&rules[exact]);
    } else if (!print_matching_rules(word)) {
        char buffer[512];
        Text problem = TEXT_IN(buffer);
        text_add_quoted(&problem, word, QUOTED_WORD_LIMIT);
        text_add(&problem, " matches no rule.");
        names_suggest(NAMES_OF(rules), word, &problem);
        say("%s", problem.chars);
        return EXIT_FAILURE;
    }
    return finish_output(EXIT_SUCCESS);
}

const Subcommand rules_subcommand = {
    .name = "rules",
    .usage = "[PATTERN]",
    .description =
        "Lists the rules, each with its class and what safety=auto does with it. PATTERN "
        "is a pattern such as 'copy.*', a part of an id, or a value of those two columns "
        "such as safety or if-asked. A whole id shows that rule in full.",
    .main = list_rules,
};
