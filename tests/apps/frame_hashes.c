// Preloaded into an app to compare what it shows. Software drivers hand each frame to the X server
// with xcb_put_image, and this appends a hash of the pixels to the file $TEST_FRAME_HASHES,
// with the word "blank" if they are all alike.
// With $TEST_FRAME_LIMIT, the app exits after that many, and its clock advances a step each time
// that it looks. The frames cannot drive the clock, since a driver may present on another thread.
#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/time.h>
#include <time.h>

#define EXPORT __attribute__((visibility("default")))
#define FRAME_MICROSECONDS 20000
#define PIXEL_BYTES 4

typedef unsigned PutImage(void *connection, uint8_t format, uint32_t drawable, uint32_t context,
                          uint16_t width, uint16_t height, int16_t x, int16_t y, uint8_t padding,
                          uint8_t depth, uint32_t size, const uint8_t *pixels);
EXPORT PutImage xcb_put_image;

static _Atomic long frame_count;

static uint64_t hash_pixels(const uint8_t *pixels, uint32_t size)
{
    uint64_t hash = UINT64_C(14695981039346656037); // FNV-1a
    for (uint32_t i = 0; i < size; i++)
        hash = (hash ^ pixels[i]) * UINT64_C(1099511628211);
    return hash;
}

unsigned xcb_put_image(void *connection, uint8_t format, uint32_t drawable, uint32_t context,
                       uint16_t width, uint16_t height, int16_t x, int16_t y, uint8_t padding,
                       uint8_t depth, uint32_t size, const uint8_t *pixels)
{
    const char *path = getenv("TEST_FRAME_HASHES");
    FILE *hashes = path ? fopen(path, "ae") : NULL;
    if (hashes) {
        int blank = size < PIXEL_BYTES || !memcmp(pixels, pixels + PIXEL_BYTES, size - PIXEL_BYTES);
        fprintf(hashes, "%ux%u %016" PRIx64 "%s\n", width, height, hash_pixels(pixels, size),
                blank ? " blank" : "");
        fclose(hashes);
    }
    const char *limit = getenv("TEST_FRAME_LIMIT");
    if (limit && ++frame_count == strtol(limit, NULL, 10))
        exit(0);
    PutImage *real = (PutImage *)dlsym(dlopen("libxcb.so.1", RTLD_LAZY), "xcb_put_image");
    return real(connection, format, drawable, context, width, height, x, y, padding, depth, size,
                pixels);
}

static int is_in_program(const void *address)
{
    Dl_info place;
    Dl_info program;
    return dladdr(address, &place) && dladdr((void *)getauxval(AT_ENTRY), &program) &&
           place.dli_fbase == program.dli_fbase;
}

EXPORT int gettimeofday(struct timeval *restrict time, void *restrict zone)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    static _Atomic long looks;
    int64_t microseconds = getenv("TEST_FRAME_LIMIT") && is_in_program(__builtin_return_address(0))
                               ? looks++ * FRAME_MICROSECONDS
                               : now.tv_sec * 1000000 + now.tv_nsec / 1000;
    *time = (struct timeval){microseconds / 1000000, microseconds % 1000000};
    return 0;
}
