#include "platform/append_file.h"

#include "util/macros.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define FULL_PIPE_WAIT_MILLISECONDS 1000

static int open_descriptor(AppendFile *file, const char *path)
{
    // Without O_NONBLOCK, a named pipe that nobody reads would hang the app here.
    int first = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666);
    if (first < 0)
        return errno;
    // Keeps clear of a standard stream that the app has closed and may still print to.
    int descriptor = fcntl(first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    struct stat status;
    int error = 0;
    if (descriptor >= 0 && fstat(descriptor, &status) == 0) {
        *file = (AppendFile){descriptor, status.st_dev, status.st_ino};
    } else {
        error = errno;
        if (descriptor >= 0)
            close(descriptor);
    }
    close(first);
    return error;
}

int append_file_open(AppendFile *file, const char *path)
{
    int saved = errno;
    int error = open_descriptor(file, path);
    errno = saved;
    return error;
}

static bool is_still_open(const AppendFile *file)
{
    int saved = errno;
    struct stat status;
    bool same = fstat(file->descriptor, &status) == 0 && status.st_dev == file->device &&
                status.st_ino == file->inode;
    errno = saved;
    return same;
}

void append_file_close(const AppendFile *file)
{
    if (is_still_open(file))
        close(file->descriptor);
}

// Takes back the start of a line that the disk had no room to finish, unless more has followed it.
static void remove_partial_line(int descriptor, size_t written)
{
    struct stat status;
    off_t end = lseek(descriptor, 0, SEEK_CUR);
    if (written == 0 || end < (off_t)written || fstat(descriptor, &status) != 0)
        return;
    if (S_ISREG(status.st_mode) && status.st_size == end &&
        ftruncate(descriptor, end - (off_t)written) == 0)
        lseek(descriptor, 0, SEEK_END);
}

static bool wait_for_room(int descriptor)
{
    struct pollfd request = {.fd = descriptor, .events = POLLOUT};
    return poll(&request, 1, FULL_PIPE_WAIT_MILLISECONDS) != 0;
}

static int write_line(int descriptor, const char *text)
{
    size_t length = strlen(text);
    size_t written = 0;
    while (written <= length) {
        struct iovec parts[] = {{(char *)text + written, length - written}, {"\n", 1}};
        ssize_t count = writev(descriptor, parts, COUNT_OF(parts));
        int error = count < 0 ? errno : EIO;
        if (count > 0) {
            written += (size_t)count;
        } else if (error != EINTR && !(error == EAGAIN && wait_for_room(descriptor))) {
            remove_partial_line(descriptor, written);
            return error;
        }
    }
    return 0;
}

static void discard_signal(int number)
{
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    sigtimedwait(&only, NULL, &(struct timespec){0});
}

// A closed pipe raises SIGPIPE and a file size limit SIGXFSZ, either of which would end the app.
static int write_line_without_signals(int descriptor, const char *text)
{
    int saved = errno;
    sigset_t blocked;
    sigset_t before;
    sigset_t pending;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGPIPE);
    sigaddset(&blocked, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    sigpending(&pending);

    int error = write_line(descriptor, text);
    int raised = error == EPIPE ? SIGPIPE : SIGXFSZ;
    if ((error == EPIPE || error == EFBIG) && !sigismember(&pending, raised))
        discard_signal(raised);

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = saved;
    return error;
}

int append_file_write_line(const AppendFile *file, const char *text)
{
    return is_still_open(file) ? write_line_without_signals(file->descriptor, text) : EBADF;
}

int standard_error_write_line(const char *text)
{
    return write_line_without_signals(STDERR_FILENO, text);
}
