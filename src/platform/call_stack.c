#include "platform/call_stack.h"

#include "util/macros.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static char program_path[PATH_MAX];
static CrashHandler *crash_handler;

void call_stack_capture(CallStack *stack)
{
    void *returns[MOST_FRAMES];
    stack->count = (size_t)backtrace(returns, MOST_FRAMES);
    for (size_t i = 0; i < stack->count; i++)
        stack->addresses[i] = (const char *)returns[i] - 1;
}

static bool module_holds(const struct dl_phdr_info *module, uintptr_t address)
{
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD &&
            address - module->dlpi_addr - segment->p_vaddr < segment->p_memsz)
            return true;
    }
    return false;
}

static int find_place(struct dl_phdr_info *module, size_t size, void *context)
{
    CodePlace *place = context;
    if (!module_holds(module, place->offset))
        return 0;
    *place = (CodePlace){module->dlpi_name[0] ? module->dlpi_name : program_path,
                         place->offset - module->dlpi_addr,
                         module_holds(module, (uintptr_t)program_path)};
    return 1;
}

static void read_program_path(void)
{
    if (readlink("/proc/self/exe", program_path, sizeof program_path - 1) < 0)
        strcpy(program_path, "the program");
}

CodePlace code_place(const void *address)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_program_path);
    CodePlace place = {"", (uintptr_t)address};
    dl_iterate_phdr(find_place, &place);
    return place;
}

const char *code_exported_name(const void *address)
{
    Dl_info info;
    return dladdr(address, &info) && info.dli_sname ? info.dli_sname : "";
}

// Leaves the frames from the faulting instruction outwards.
static void drop_handler_frames(CallStack *stack, const void *handler_return)
{
    size_t first = 0;
    while (first < stack->count && stack->addresses[first] != (const char *)handler_return - 1)
        first++;
    first = MIN(first + 1, stack->count);
    stack->count -= first;
    memmove(stack->addresses, stack->addresses + first, stack->count * sizeof(void *));
    if (stack->count)
        stack->addresses[0] = (const char *)stack->addresses[0] + 1; // it is no return address
}

// The unwinder cannot get out of a call through a null pointer. Returns NULL for any other crash.
static const char *return_from_null_call(const ucontext_t *context)
{
#if defined(__x86_64__)
    const greg_t *registers = context->uc_mcontext.gregs;
    return registers[REG_RIP] ? NULL : *(const char **)registers[REG_RSP];
#elif defined(__aarch64__)
    return context->uc_mcontext.pc ? NULL : (const char *)context->uc_mcontext.regs[30];
#else
    return NULL;
#endif
}

static void on_crash(int number, siginfo_t *info, void *context)
{
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    crash_handler(number, NULL);
    CallStack stack;
    const char *caller = return_from_null_call(context);
    if (caller) {
        stack = (CallStack){{caller - 1}, 1};
    } else {
        call_stack_capture(&stack);
        drop_handler_frames(&stack, __builtin_return_address(0));
    }
    crash_handler(number, &stack);
    raise(number);
}

void crash_handler_set(CrashHandler *handler)
{
    static const int signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
    crash_handler = handler;
    // The first capture loads the unwinder, which must not be left to a signal handler.
    CallStack stack;
    call_stack_capture(&stack);
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction current;
        if (sigaction(signals[i], NULL, &current) == 0 && current.sa_handler == SIG_DFL)
            sigaction(signals[i],
                      &(struct sigaction){.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO}, NULL);
    }
}

bool module_has_symbols(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ElfW(Ehdr) header;
    bool found = false;
    if (read(file, &header, sizeof header) == sizeof header) {
        for (size_t i = 0; i < header.e_shnum && !found; i++) {
            ElfW(Shdr) section;
            off_t position = (off_t)(header.e_shoff + i * sizeof section);
            found = pread(file, &section, sizeof section, position) == sizeof section &&
                    section.sh_type == SHT_SYMTAB;
        }
    }
    close(file);
    return found;
}
