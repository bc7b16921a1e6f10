#include "core/labels.h"

#include "core/device.h"
#include "util/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// One thread may rename an object while another writes a message about it.
static Mutex labels = MUTEX_INITIALIZER;

static char *exchange_label(Object *object, char *label)
{
    mutex_lock(&labels);
    char *old = atomic_exchange(&object->label, label);
    mutex_unlock(&labels);
    return old;
}

bool object_set_label(Object *object, const char *label)
{
    char *copy = NULL;
    if (label && *label) {
        copy = strndup(label, sizeof(Name));
        if (!copy)
            return false;
    }
    free(exchange_label(object, copy));
    return true;
}

char *object_take_label(Object *object)
{
    bool labelled = atomic_load_explicit(&object->label, memory_order_relaxed);
    return labelled ? exchange_label(object, NULL) : NULL;
}

Name object_raw_label(const Object *object)
{
    Name name;
    Text text = TEXT_IN(name.text);
    mutex_lock(&labels);
    const char *label = atomic_load(&object->label);
    text_add(&text, label ? label : "");
    mutex_unlock(&labels);
    return name;
}

static void add_label(Text *text, uint64_t handle, const char *label)
{
    if (*label)
        text_add_quoted(text, label, LABEL_LIMIT);
    else
        text_addf(text, "0x%" PRIx64, handle);
}

Name object_label(const Object *object)
{
    Name name;
    Text text = TEXT_IN(name.text);
    add_label(&text, object_handle(object), object_raw_label(object).text);
    return name;
}

Name handle_name(ObjectKind kind, uint64_t handle, const char *label)
{
    Name name;
    Text text = TEXT_IN(name.text);
    text_addf(&text, "%s ", object_kinds[kind].noun);
    add_label(&text, handle, label);
    return name;
}

Name object_name(const Object *object)
{
    if (!object)
        return (Name){"VK_NULL_HANDLE"};
    return handle_name(object->kind, object_handle(object), object_raw_label(object).text);
}

Name ref_name(Device *device, Ref ref)
{
    if (!ref || ref_get(ref))
        return object_name(ref_address(ref));
    ObjectKind kind = ref_address(ref)->kind;
    Grave grave;
    Name name;
    if (object_table_find_grave(device_table(device, kind), ref, 0, &grave, name.text,
                                sizeof name.text))
        return handle_name(kind, grave.handle, name.text);
    Text text = TEXT_IN(name.text);
    text_addf(&text, "some %s", object_kinds[kind].noun);
    return name;
}
