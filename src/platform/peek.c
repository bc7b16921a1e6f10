#include "platform/peek.h"

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

// The kernel answers a bad address with an error. Sandboxes that forbid process_vm_readv allow a
// pipe, and the raw call keeps sanitizers from judging the read.
bool peek(const void *address, void *copy, size_t size)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC))
        return false;
    bool copied = syscall(SYS_write, ends[1], address, size) == (long)size &&
                  read(ends[0], copy, size) == (ssize_t)size;
    close(ends[0]);
    close(ends[1]);
    return copied;
}
