#include "platform/temporary_folder.h"

#include "platform/environment.h"
#include "platform/path.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_OPEN_FOLDERS 8

char *temporary_folder_create(void)
{
    const char *chosen = environment_get("TMPDIR");
    char *parent = path_absolute(chosen ? chosen : "/tmp");
    char *path = parent ? path_join(parent, "vkscope-XXXXXX") : NULL;
    free(parent);
    if (path && mkdtemp(path))
        return path;
    free(path);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    remove(path);
    return 0;
}

void temporary_folder_remove(char *path)
{
    nftw(path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(path);
}
