#include "platform/environment.h"

#include <stdlib.h>
#include <sys/auxv.h>
#include <unistd.h>

bool environment_is_untrusted(void)
{
    return getauxval(AT_SECURE) != 0;
}

const char *environment_get(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

char *const *environment_entries(void)
{
    static char *const empty[] = {NULL};
    return environ ? environ : empty;
}
