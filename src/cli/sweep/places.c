#include "cli/sweep/places.h"

#include "cli/message.h"
#include "cli/report_reader.h"
#include "platform/call_stack.h"
#include "platform/child.h"
#include "platform/clock.h"

#include <inttypes.h>
#include <string.h>

#define LOOK_UP_TIMEOUT (30 * SECOND)

Place *places_intern(Places *places, const char *module, uint64_t offset, const char *function)
{
    for (uint32_t i = 0; i < places->all.count; i++) {
        Place *known = places->all.items[i];
        if (known->offset == offset && strcmp(known->module, module) == 0)
            return known;
    }
    Place *place = allocated(malloc(sizeof *place));
    *place = (Place){allocated(strdup(module)), offset, .function = allocated(strdup(function)),
                     .file = allocated(strdup(""))};
    if (!VECTOR_PUSH(&places->all, place))
        give_up("out of memory");
    return place;
}

void places_finish(Places *places)
{
    for (uint32_t i = 0; i < places->all.count; i++) {
        Place *place = places->all.items[i];
        free(place->module);
        free(place->function);
        free(place->file);
        free(place);
    }
    VECTOR_FINISH(&places->all);
    free(places->scratch_file);
}

// The last two lines of addr2line's output, which follow any warnings.
typedef struct {
    char *function;
    char *source; // "FILE:LINE", perhaps with a remark after it
} Answer;

static void keep_line(const char *line, void *context)
{
    Answer *answer = context;
    free(answer->function);
    answer->function = answer->source;
    answer->source = allocated(strndup(line, strcspn(line, "\n")));
}

static Answer ask_addr2line(const Place *place, const char *output)
{
    char *offset = format_string("0x%" PRIx64, place->offset);
    char *arguments[] = {"addr2line", "-f", "-C", "-e", place->module, offset, NULL};
    // With no DEBUGINFOD_URLS, it stays off the network.
    char *environment[] = {"LC_ALL=C", NULL};
    Answer answer = {0};
    Job job;
    if (job_start(&job, (Program){arguments, environment}, output, LOOK_UP_TIMEOUT) == 0) {
        while (!job_has_ended(&job))
            jobs_wait();
        if (!job.end.signal && job.end.status == 0)
            report_read(output, keep_line, &answer);
    }
    free(offset);
    return answer;
}

static void swap_strings(char **first, char **second)
{
    char *kept = *first;
    *first = *second;
    *second = kept;
}

void place_look_up(const Places *places, Place *place)
{
    if (place->looked_up || !place->module[0])
        return;
    place->looked_up = true;
    Answer answer = ask_addr2line(place, places->scratch_file);
    char *colon = answer.function ? strrchr(answer.source, ':') : NULL;
    place->line = colon ? strtoull(colon + 1, NULL, 10) : 0;
    if (colon && place->line) {
        *colon = '\0';
        swap_strings(&place->file, &answer.source);
    }
    // In a stripped module addr2line names the nearest exported function, right or wrong.
    if (colon && strcmp(answer.function, "??") != 0 &&
        (place->line || module_has_symbols(place->module)))
        swap_strings(&place->function, &answer.function);
    free(answer.function);
    free(answer.source);
}

void place_add_name(Text *text, const Place *place)
{
    if (!place->module[0]) {
        text_add(text, "unknown code");
        return;
    }
    text_add_escaped(text, place->function);
    text_add(text, place->function[0] ? " (" : "");
    const char *path = place->line ? place->file : place->module;
    const char *slash = strrchr(path, '/');
    text_add_escaped(text, slash ? slash + 1 : path);
    if (place->line)
        text_addf(text, ":%" PRIu64, place->line);
    else
        text_addf(text, "+0x%" PRIx64, place->offset);
    text_add(text, place->function[0] ? ")" : "");
}
