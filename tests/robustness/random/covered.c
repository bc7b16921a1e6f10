// The valid usages that the layer's checks name, read from its source as the ledger does.
#include "robustness/random/verdicts.h"

#include <ctype.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>

static bool covered[VUID_NUMBERS];

uint32_t number_of_vuid(const char *id)
{
    const char *ending = strrchr(id, '-');
    return ending && isdigit(ending[1]) && !strstr(id, "UNASSIGNED")
               ? strtoul(ending + 1, NULL, 10) % VUID_NUMBERS
               : 0;
}

static int read_tags(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    const char *opening = "VUID(\"";
    if (kind != FTW_F || strcmp(path + strlen(path) - 2, ".c") != 0)
        return 0;
    for (char *at = test_read_file(path, NULL); (at = strstr(at, opening));) {
        const char *end = strchr(at, ')');
        for (at += strlen(opening); at < end; at++) {
            if (isdigit(*at) && (at[-1] == ' ' || at[-1] == '"'))
                covered[strtoul(at, &at, 10) % VUID_NUMBERS] = true;
        }
    }
    return 0;
}

bool some_check_covers(uint32_t number)
{
    static bool has_read;
    if (!has_read)
        ASSERT_EQ(nftw(VKSCOPE_SOURCE_FOLDER "/src", read_tags, 8, 0), 0);
    has_read = true;
    return number && covered[number];
}
