// Memory, files and environment that last as long as one test.
#include "support/runner/runner.h"
#include "support/test.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void *test_allocate(size_t size)
{
    void *memory = calloc(1, MAX(size, 1));
    ASSERT(memory);
    test_defer(free, memory);
    return memory;
}

char *test_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    ASSERT(length >= 0);
    test_defer(free, text);
    return text;
}

static char *folder;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

static void remove_folder(void *unused)
{
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
}

const char *test_folder(void)
{
    if (runner_parent_folder())
        return runner_parent_folder();
    if (!folder) {
        const char *parent = getenv("TMPDIR");
        folder = mkdtemp(test_format("%s/vkscope-test-XXXXXX", parent ? parent : "/tmp"));
        ASSERT_THAT(folder, "cannot make a temporary folder");
        test_defer(remove_folder, NULL);
    }
    return folder;
}

char *test_path(const char *name)
{
    return test_format("%s/%s", test_folder(), name);
}

char *test_read_file(const char *path, size_t *size)
{
    struct stat status;
    size_t length = stat(path, &status) == 0 ? (size_t)status.st_size : 0;
    char *bytes = test_allocate(length + 1);
    FILE *file = fopen(path, "rbe");
    if (file) {
        length = fread(bytes, 1, length, file);
        fclose(file);
    }
    if (size)
        *size = length;
    return bytes;
}

void test_write_file(const char *path, const void *bytes, size_t size)
{
    char *above = test_format("%s", path);
    for (char *slash = strchr(above + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(above, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "wbe");
    ASSERT_THAT(file, "cannot write %s", path);
    size_t written = fwrite(bytes, 1, size, file);
    ASSERT_THAT(fclose(file) == 0 && written == size, "cannot write %s", path);
}

void test_write_text(const char *path, const char *text)
{
    test_write_file(path, text, strlen(text));
}

size_t count_occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (text = strstr(text, part); text; text = strstr(text + strlen(part), part))
        count++;
    return count;
}

char *line_containing(const char *text, const char *part)
{
    const char *start = strstr(text, part);
    if (!start)
        return test_allocate(1);
    while (start > text && start[-1] != '\n')
        start--;
    return test_format("%.*s", (int)strcspn(start, "\n"), start);
}

typedef struct {
    const char *name;
    const char *value;
} Variable;

static void apply_variable(void *argument)
{
    const Variable *variable = argument;
    if (variable->value)
        setenv(variable->name, variable->value, 1);
    else
        unsetenv(variable->name);
}

void test_set_environment(const char *name, const char *value)
{
    const char *old_value = getenv(name);
    Variable *old = test_allocate(sizeof *old);
    *old = (Variable){test_format("%s", name), old_value ? test_format("%s", old_value) : NULL};
    test_defer(apply_variable, old);
    apply_variable(&(Variable){name, value});
}

static int real_stderr = -1;

static void restore_stderr(void *unused)
{
    if (real_stderr < 0)
        return;
    fflush(stderr);
    dup2(real_stderr, STDERR_FILENO);
    close(real_stderr);
    real_stderr = -1;
}

static const char *capture_path(void)
{
    return test_path(test_format(".stderr-%d", getpid()));
}

void capture_stderr(void)
{
    ASSERT_THAT(real_stderr < 0, "stderr is already being captured");
    int file = open(capture_path(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    ASSERT(file >= 0);
    fflush(stderr);
    real_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(file, STDERR_FILENO);
    close(file);
    test_defer(restore_stderr, NULL);
}

char *captured_stderr(void)
{
    restore_stderr(NULL);
    return test_read_file(capture_path(), NULL);
}

Spirv load_spirv(const char *name)
{
    Spirv spirv = {0};
    const char *path = test_format("%s/shaders/%s.spv", VKSCOPE_BUILD_FOLDER, name);
    spirv.code = (const uint32_t *)test_read_file(path, &spirv.size);
    ASSERT_THAT(spirv.size, "shaders/%s has not been compiled to %s", name, path);
    return spirv;
}
