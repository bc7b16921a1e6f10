#include "util/vector.h"

#include "util/macros.h"

#include <string.h>

bool vector_grow(void *items_address, uint32_t *capacity, uint64_t wanted, size_t item_size)
{
    uint64_t grown = MAX(MAX(wanted, 8), (uint64_t)*capacity * 2);
    if (grown > UINT32_MAX || grown > SIZE_MAX / item_size)
        return false;
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, (size_t)grown * item_size);
    if (!items)
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = (uint32_t)grown;
    return true;
}
