#include "errors/vuid.h"

#include "errors/vuid_table.h"
#include "util/text.h"

#include <ctype.h>
#include <string.h>

enum {
    MAX_REACHED = 1024,
    MAX_CANDIDATES = 128,
};

// The called command, or a struct that it leads to.
typedef struct {
    uint16_t owner;
    uint16_t mention; // how far into the sentence its context ends, or 0
    bool is_listed;   // a message about it would have that context
    bool is_near;     // the command, or a parameter
} Reached;

typedef struct {
    const Reached *at;
    const VuidRow *row;
} Candidate;

static bool is_part_of_name(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '-';
}

// The end of the next place where the name stands whole, or NULL.
static const char *find_name(const char *text, const char *from, const char *name, size_t length)
{
    for (const char *at = from; *at && length; at++) {
        if (strncmp(at, name, length) == 0 && (at == text || !is_part_of_name(at[-1])) &&
            !is_part_of_name(at[length]))
            return at + length;
    }
    return NULL;
}

static bool has_name(const char *text, const char *name)
{
    return find_name(text, text, name, strlen(name));
}

static uint16_t mention_of(const char *sentence, const char *via)
{
    size_t last = 0;
    for (const char *at = sentence; (at = find_name(sentence, at, via, strlen(via)));) {
        if (at[strspn(at, "[0123456789]")] == ':')
            last = (size_t)(at - sentence);
    }
    return (uint16_t)last;
}

// Nearest first.
static size_t reach(CommandId command, const char *sentence, Reached reached[MAX_REACHED])
{
    reached[0] = (Reached){vuid_owner_of_command[command], .is_near = true};
    size_t count = 1;
    for (size_t i = 0; i < count; i++) {
        const VuidOwner *owner = &vuid_owners[reached[i].owner];
        for (uint16_t e = owner->first_edge; e < owner[1].first_edge && count < MAX_REACHED; e++) {
            const VuidEdge *edge = &vuid_edges[e];
            size_t at = 0;
            while (at < count && reached[at].owner != edge->owner)
                at++;
            if (at == count)
                reached[count++] = (Reached){edge->owner, 0, edge->is_listed, i == 0};
            uint16_t mention = mention_of(sentence, vuid_string(edge->via));
            reached[at].mention = MAX(reached[at].mention, mention);
        }
    }
    return count;
}

static bool is_explicit(const VuidRow *row)
{
    return isdigit((unsigned char)vuid_string(row->ending)[0]);
}

static bool is_in_tag(const VuidRow *row, const char *tag)
{
    if (has_name(tag, vuid_string(row->ending)))
        return true;
    VuidName both;
    Text text = TEXT_IN(both.text);
    text_addf(&text, "%s-%s", vuid_string(row->subject), vuid_string(row->ending));
    return has_name(tag, both.text);
}

// Many structs have a member of one name, so an implicit VUID must be of the innermost struct that
// the sentence names. Returns 0 if there are too many.
static size_t gather(const Reached *reached, size_t count, const char *tag, Candidate *candidates)
{
    uint16_t innermost = 0;
    for (size_t i = 0; i < count; i++)
        innermost = MAX(innermost, reached[i].mention);
    size_t found = 0;
    for (const Reached *at = reached; at < reached + count; at++) {
        const VuidOwner *owner = &vuid_owners[at->owner];
        bool is_meant = innermost ? at->mention == innermost : at->is_near;
        for (uint16_t r = owner->first_row; r < owner[1].first_row; r++) {
            if (!(is_meant || is_explicit(&vuid_rows[r])) || !is_in_tag(&vuid_rows[r], tag))
                continue;
            if (found == MAX_CANDIDATES)
                return 0;
            candidates[found++] = (Candidate){at, &vuid_rows[r]};
        }
    }
    return found;
}

// The names of the row's text that the sentence has too, as a mask.
static uint64_t clues_for(const VuidRow *row, const char *tag, const char *sentence)
{
    const VuidClues *clues = vuid_clues;
    while (clues->tag &&
           (clues->number != row->ending || strcmp(vuid_string(clues->tag), tag) != 0))
        clues++;
    uint64_t found = 0;
    uint64_t bit = 1;
    for (const char *name = vuid_string(clues->names); *name; bit <<= 1) {
        size_t length = strcspn(name, " ");
        found |= find_name(sentence, sentence, name, length) ? bit : 0;
        name += length + (name[length] == ' ');
    }
    return found & clues->mask;
}

// Whether `one` fits the sentence so much better that `other` cannot be meant.
static bool rules_out(Candidate one, Candidate other, const char *tag, const char *sentence)
{
    if (one.at->mention && other.at->is_listed && !other.at->mention)
        return true;
    if (other.at->mention && one.at->is_listed && !one.at->mention)
        return false;
    // The same condition, as one struct states it of several members.
    if (one.at == other.at && is_explicit(one.row) && one.row->ending == other.row->ending)
        return has_name(sentence, vuid_string(one.row->subject)) ||
               !has_name(sentence, vuid_string(other.row->subject));
    // The same condition, as several structs state it.
    if (is_explicit(one.row) && one.row->ending == other.row->ending)
        return one.at->mention >= other.at->mention;
    uint64_t mine = clues_for(one.row, tag, sentence);
    uint64_t theirs = clues_for(other.row, tag, sentence);
    return mine != theirs && !(theirs & ~mine);
}

VuidName vuid_choose(CommandId command, const char *tag, const char *sentence)
{
    VuidName name = {""};
    if (command >= COMMAND_COUNT || !*tag)
        return name;
    Reached reached[MAX_REACHED];
    Candidate candidates[MAX_CANDIDATES];
    size_t count = gather(reached, reach(command, sentence, reached), tag, candidates);
    for (size_t i = 0; i < count; i++) {
        size_t other = 0;
        while (other < count &&
               (other == i || rules_out(candidates[i], candidates[other], tag, sentence)))
            other++;
        if (other < count)
            continue;
        const VuidRow *row = candidates[i].row;
        Text text = TEXT_IN(name.text);
        text_addf(&text, "VUID-%s-%s%s%s", vuid_string(vuid_owners[candidates[i].at->owner].name),
                  vuid_string(row->subject), row->subject ? "-" : "", vuid_string(row->ending));
        break;
    }
    return name;
}
