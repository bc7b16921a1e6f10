#include "robustness/failing_allocator.h"

#include "support/test.h"

#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static uint64_t countdown;
static bool has_failed;

void fail_allocation(uint64_t nth)
{
    countdown = nth;
    has_failed = false;
}

bool allocation_has_failed(void)
{
    return has_failed;
}

static bool fails(void)
{
    bool now = countdown && --countdown == 0;
    has_failed |= now;
    return now;
}

static void *failing_malloc(size_t size)
{
    return fails() ? NULL : malloc(size);
}

static void *failing_calloc(size_t count, size_t size)
{
    return fails() ? NULL : calloc(count, size);
}

static void *failing_realloc(void *memory, size_t size)
{
    return fails() ? NULL : realloc(memory, size);
}

static void *failing_aligned_alloc(size_t alignment, size_t size)
{
    return fails() ? NULL : aligned_alloc(alignment, size);
}

static char *failing_strdup(const char *text)
{
    return fails() ? NULL : strdup(text);
}

static char *failing_strndup(const char *text, size_t limit)
{
    return fails() ? NULL : strndup(text, limit);
}

// C++'s operator new, and what it throws.
void *plain_new(size_t size) __asm__("_Znwm");
void *array_new(size_t size) __asm__("_Znam");
_Noreturn void throw_bad_alloc(void) __asm__("_ZSt17__throw_bad_allocv");

static void *failing_new(size_t size)
{
    if (fails())
        throw_bad_alloc();
    return plain_new(size);
}

static void *failing_array_new(size_t size)
{
    if (fails())
        throw_bad_alloc();
    return array_new(size);
}

typedef void (*Function)(void);

typedef struct {
    const char *name; // NULL ends a list
    Function function;
} Replacement;

static const Replacement of_c[] = {
    {"malloc", (Function)failing_malloc},
    {"calloc", (Function)failing_calloc},
    {"realloc", (Function)failing_realloc},
    {"aligned_alloc", (Function)failing_aligned_alloc},
    {"strdup", (Function)failing_strdup},
    {"strndup", (Function)failing_strndup},
    {NULL},
};
static const Replacement of_cxx[] = {
    {"_Znwm", (Function)failing_new}, {"_Znam", (Function)failing_array_new}, {NULL}};

static Function replacement_for(const Replacement *list, const char *name)
{
    while (list->name && strcmp(name, list->name) != 0)
        list++;
    return list->function;
}

static uintptr_t dynamic_entry(const struct link_map *library, ElfW(Sxword) tag)
{
    const ElfW(Dyn) *entry = library->l_ld;
    while (entry->d_tag != DT_NULL && entry->d_tag != tag)
        entry++;
    return entry->d_un.d_val;
}

static size_t redirect(const struct link_map *library, const Replacement *replacements,
                       ElfW(Sxword) table, ElfW(Sxword) table_size)
{
    const ElfW(Rela) *relocations = (const ElfW(Rela) *)dynamic_entry(library, table);
    const ElfW(Sym) *symbols = (const ElfW(Sym) *)dynamic_entry(library, DT_SYMTAB);
    const char *names = (const char *)dynamic_entry(library, DT_STRTAB);
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    size_t redirected = 0;
    for (size_t i = 0; i < dynamic_entry(library, table_size) / sizeof *relocations; i++) {
        Function function = replacement_for(
            replacements, names + symbols[ELF64_R_SYM(relocations[i].r_info)].st_name);
        if (!function)
            continue;
        uintptr_t slot = library->l_addr + relocations[i].r_offset;
        ASSERT_EQ(mprotect((void *)(slot & -page), page, PROT_READ | PROT_WRITE), 0);
        *(Function *)slot = function;
        redirected++;
    }
    return redirected;
}

static void intercept(const char *library, const Replacement *replacements)
{
    if (sizeof(void *) != sizeof(uint64_t))
        SKIP("only 64-bit relocations are understood");
    void *handle = dlopen(library, RTLD_NOW);
    struct link_map *map = NULL;
    ASSERT(handle && dlinfo(handle, RTLD_DI_LINKMAP, (void *)&map) == 0);
    ASSERT_GT(redirect(map, replacements, DT_JMPREL, DT_PLTRELSZ) +
                  redirect(map, replacements, DT_RELA, DT_RELASZ),
              0);
}

void intercept_allocations(const char *library)
{
    intercept(library, of_c);
}

void intercept_cxx_allocations(const char *library)
{
    intercept(library, of_cxx);
}
