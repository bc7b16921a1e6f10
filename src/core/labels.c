#include "core/labels.h"

#include "core/device.h"
#include "util/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

Name object_raw_label(const Object *object)
{
    Name name;
    Text text = TEXT_IN(name.text);
    object_add_label(object, &text);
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
        return object_name(ref_get(ref));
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
