#include "platform/libraries.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    size_t remaining;
    char path[PATH_MAX];
} Search;

static int copy_path(struct dl_phdr_info *library, size_t size, void *argument)
{
    Search *search = argument;
    if (search->remaining--)
        return 0;
    snprintf(search->path, sizeof search->path, "%s", library->dlpi_name);
    return 1;
}

// One at a time, since dlopen must not be called while the list is being walked.
void pin_loaded_libraries(void)
{
    for (size_t index = 0;; index++) {
        Search search = {.remaining = index};
        if (!dl_iterate_phdr(copy_path, &search))
            return;
        if (search.path[0])
            dlopen(search.path, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    }
}

bool library_of_function_exports(void (*function)(void), const char *symbol)
{
    Dl_info place;
    if (!dladdr((void *)function, &place))
        return false;
    void *library = dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    bool found = library && dlsym(library, symbol);
    if (library)
        dlclose(library);
    // The failure must not be left for the app's next dlerror.
    dlerror();
    return found;
}
