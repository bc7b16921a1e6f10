// The summary as it appears in the log.
#include "report/screen.h"
#include "report/summary.h"

#include <inttypes.h>
#include <stdlib.h>

#define SCREEN_CAPACITY ((size_t)32 * 1024)
#define PARAGRAPH_CAPACITY 2048
#define FIRST_OCCURRENCE_LENGTH 170
#define OMITTED_NAMES_LENGTH 150

static const char *const headings[EFFORT_COUNT] = {"Raise a limit", "Request a feature", "Rewrite",
                                                   "Not available in WebGPU"};

// The entries of one kind of work.
typedef struct {
    const SummaryEntry *entries;
    uint32_t count;
    uint32_t shown;
} Section;

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void add_features(Text *text, uint64_t features, const char *quote, const char *separator)
{
    const char *before = "";
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++) {
        if (has_bit(features, feature)) {
            text_addf(text, "%s%s%s%s", before, quote, webgpu_feature_names[feature], quote);
            before = separator;
        }
    }
}

static void add_limits(Text *text, const Summary *summary, uint64_t limits, const char *equals,
                       const char *separator)
{
    const char *before = "";
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++) {
        if (has_bit(limits, limit)) {
            text_addf(text, "%s%s%s%" PRIu64, before, webgpu_limits[limit].name, equals,
                      summary->limit_values[limit]);
            before = separator;
        }
    }
}

static void add_entry(Text *screen, const Summary *summary, const SummaryEntry *entry)
{
    char buffer[PARAGRAPH_CAPACITY];
    Text line = TEXT_IN(buffer);
    text_addf(&line, "%s (%s%" PRIu64 "x): ", rules[entry->rule].id,
              entry->shared ? "some of " : "", entry->count);
    if (entry->requests) {
        text_add(&line, "request ");
        if (entry->work == EFFORT_LIMIT)
            add_limits(&line, summary, entry->requests, "=", ", ");
        else
            add_features(&line, entry->requests, "", ", ");
        text_add(&line, ", or ");
    }
    text_add(&line, entry->advice);
    screen_add_wrapped(screen, 2, 4, buffer);

    if (entry->first_message) {
        line = TEXT_IN(buffer);
        text_add(&line, "first: ");
        screen_add_condensed(&line, entry->first_message, FIRST_OCCURRENCE_LENGTH);
        screen_add_wrapped(screen, 6, 8, buffer);
    }
}

static void add_omitted(Text *screen, const Section *section)
{
    char buffer[PARAGRAPH_CAPACITY];
    Text line = TEXT_IN(buffer);
    text_addf(&line, "and %" PRIu32 " more: ", section->count - section->shown);
    for (uint32_t i = section->shown; i < section->count; i++) {
        text_add(&line, i > section->shown ? ", " : "");
        if (line.length > OMITTED_NAMES_LENGTH) {
            text_add(&line, "...");
            break;
        }
        text_add(&line, rules[section->entries[i].rule].id);
    }
    screen_add_wrapped(screen, 2, 4, buffer);
}

// These lines are for pasting, so they are never broken.
static void add_requests(Text *screen, const Summary *summary)
{
    text_add(screen, "For requestDevice:\n  requiredFeatures: [");
    add_features(screen, summary->required_features, "\"", ", ");
    text_add(screen, "],\n  requiredLimits: {");
    add_limits(screen, summary, summary->required_limits, ": ", ", ");
    text_add(screen, "},\n");
    if (summary->required_features || summary->required_limits)
        text_add(screen, "To check against that device:\n");
    if (summary->required_features) {
        text_add(screen, "  VKSCOPE_FEATURES=");
        add_features(screen, summary->required_features, "", ",");
        text_add(screen, "\n");
    }
    if (summary->required_limits) {
        text_add(screen, "  VKSCOPE_LIMITS=");
        add_limits(screen, summary, summary->required_limits, "=", ",");
        text_add(screen, "\n");
    }
}

static void lay_out(Text *screen, const Summary *summary, const Section *sections,
                    const Outputs *outputs)
{
    *screen = text_in(screen->chars, screen->capacity);
    text_addf(screen,
              "vkscope: device %" PRIu32 " broke %" PRIu32
              " WebGPU portability rule%s. This covers only what the run executed.\n",
              summary->device, summary->portability_rule_count,
              plural(summary->portability_rule_count));
    bool omitted = false;
    for (Effort work = 0; work < EFFORT_COUNT; work++) {
        const Section *section = &sections[work];
        if (section->count)
            text_addf(screen, "%s:\n", headings[work]);
        for (uint32_t i = 0; i < section->shown; i++)
            add_entry(screen, summary, &section->entries[i]);
        if (section->shown < section->count) {
            add_omitted(screen, section);
            omitted = true;
        }
    }
    if (omitted && output_file_works(&outputs->report))
        text_addf(screen, "All of them are in the summary line of %s.\n",
                  outputs->report.quoted_path);
    else if (omitted)
        text_add(screen, "Set VKSCOPE_REPORT_FILE to get all of them in the report.\n");
    add_requests(screen, summary);
}

static bool fits(Text *screen, const Summary *summary, const Section *sections,
                 const Outputs *outputs)
{
    lay_out(screen, summary, sections, outputs);
    return !screen->cut && screen_rows(screen) <= SCREEN_ROWS;
}

// The sections take turns to add an entry, so that a long one does not crowd out the others.
static void choose_entries(Text *screen, const Summary *summary, Section *sections,
                           const Outputs *outputs)
{
    for (Effort work = 0; work < EFFORT_COUNT; work++)
        sections[work].shown = 0;
    for (bool grew = true; grew;) {
        grew = false;
        for (Section *section = sections; section < sections + EFFORT_COUNT; section++) {
            if (section->shown == section->count)
                continue;
            section->shown++;
            if (fits(screen, summary, sections, outputs))
                grew = true;
            else
                section->shown--;
        }
    }
    lay_out(screen, summary, sections, outputs);
}

static bool log_portability(const Summary *summary, Outputs *outputs)
{
    Section sections[EFFORT_COUNT] = {0};
    for (uint32_t i = summary->entry_count; i-- > 0;) {
        Section *section = &sections[summary->entries[i].work];
        section->entries = &summary->entries[i];
        section->shown = ++section->count;
    }
    char *buffer = malloc(SCREEN_CAPACITY);
    if (!buffer)
        return false;
    Text screen = text_in(buffer, SCREEN_CAPACITY);
    if (!fits(&screen, summary, sections, outputs))
        choose_entries(&screen, summary, sections, outputs);
    buffer[screen.length - 1] = '\0'; // the log adds the last newline
    outputs_log(outputs, buffer);
    free(buffer);
    return true;
}

static void log_unchecked(const Summary *summary, Outputs *outputs)
{
    char buffer[1024];
    Text line = TEXT_IN(buffer);
    for (UncheckedUnit unit = 0; unit < UNIT_COUNT; unit++) {
        for (UncheckedReason reason = 0; reason < UNCHECKED_REASON_COUNT; reason++) {
            if (summary->unchecked[unit][reason])
                text_addf(
                    &line, "%s%s %" PRIu64 " (%s)",
                    line.length ? ", " : "vkscope: not fully checked: ", unchecked_unit_names[unit],
                    summary->unchecked[unit][reason], unchecked_reason_names[reason]);
        }
    }
    if (line.length)
        outputs_log(outputs, buffer);
}

bool summary_write_log(const Summary *summary, Outputs *outputs)
{
    log_unchecked(summary, outputs);
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (summary->not_logged[rule] == 0)
            continue;
        char buffer[256];
        Text line = TEXT_IN(buffer);
        text_addf(&line,
                  "vkscope: %s occurred %" PRIu64 " times; %" PRIu64
                  " not shown (message_limit is %" PRIu64 ")",
                  rules[rule].id, summary->counts[rule], summary->not_logged[rule],
                  outputs->message_limit);
        outputs_log(outputs, buffer);
    }
    return summary->entry_count == 0 || log_portability(summary, outputs);
}
