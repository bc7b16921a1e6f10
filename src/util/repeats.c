#include "util/repeats.h"

#include <stdlib.h>
#include <string.h>

static int compare_numbers(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

Repeat find_repeat(const uint32_t *first, uint32_t count, size_t stride, uint32_t *repeated)
{
    if (count < 2)
        return REPEAT_NONE;
    uint32_t *numbers = calloc(count, sizeof *numbers);
    if (!numbers)
        return REPEAT_OUT_OF_MEMORY;
    for (uint32_t i = 0; i < count; i++)
        memcpy(&numbers[i], (const char *)first + i * stride, sizeof *numbers);
    qsort(numbers, count, sizeof *numbers, compare_numbers);
    uint32_t place = 1;
    while (place < count && numbers[place] != numbers[place - 1])
        place++;
    *repeated = numbers[place - 1];
    free(numbers);
    return place < count ? REPEAT_FOUND : REPEAT_NONE;
}
