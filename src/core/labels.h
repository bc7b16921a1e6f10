// The names that apps give to objects, and how messages show objects.
#pragma once

#include "core/object.h"

// Messages show this many bytes of a label.
enum {
    LABEL_LIMIT = 160
};

typedef struct {
    char text[LABEL_LIMIT + 64];
} Name;

// The label as the app gave it, cut to fit. Empty if there is none.
Name object_raw_label(const Object *object);
// `"shadow map"`, or the handle if it has no label.
Name object_label(const Object *object);
// `image "shadow map"`.
Name object_name(const Object *object);
// The same, for an object that may have been destroyed.
Name ref_name(Device *device, Ref ref);
Name handle_name(ObjectKind kind, uint64_t handle, const char *label);

// For any record. The text lasts to the end of the statement.
#define NAME(record) (object_name((const Object *)(record)).text)
#define LABEL(record) (object_label((const Object *)(record)).text)
