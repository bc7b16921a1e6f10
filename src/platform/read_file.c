#include "platform/read_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static int read_to_end(int descriptor, char *buffer, size_t limit, size_t *size)
{
    *size = 0;
    while (*size <= limit) {
        ssize_t count = read(descriptor, buffer + *size, limit + 1 - *size);
        if (count == 0)
            return 0;
        if (count > 0)
            *size += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

int read_file(const char *path, size_t limit, char **bytes, size_t *size)
{
    // A pipe that nobody writes to must not hang the app.
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return errno;
    char *buffer = malloc(limit + 1);
    int error = buffer ? read_to_end(descriptor, buffer, limit, size) : ENOMEM;
    close(descriptor);
    if (error)
        free(buffer);
    else
        *bytes = buffer;
    return error;
}
