#include "platform/path.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool path_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0;
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *path_join(const char *folder, const char *name)
{
    char *path = NULL;
    return asprintf(&path, "%s/%s", folder, name) < 0 ? NULL : path;
}

char *path_absolute(const char *path)
{
    if (path[0] == '/')
        return strdup(path);
    char *folder = getcwd(NULL, 0);
    char *absolute = folder ? path_join(folder, path) : NULL;
    free(folder);
    return absolute;
}

char *path_resolved(const char *path)
{
    return realpath(path, NULL);
}

char *path_of_program_folder(void)
{
    char *path = path_resolved("/proc/self/exe");
    if (path)
        *strrchr(path, '/') = '\0';
    return path;
}
