#include "api/shader/interface_slots.h"

#include "registry/formats.h"
#include "util/text.h"

Name slot_name(const ShaderSlot *slot)
{
    Name name;
    Text text = TEXT_IN(name.text);
    text_addf(&text, "location %u", slot->location);
    if (slot->name[0])
        text_addf(&text, " (\"%s\")", slot->name);
    return name;
}

Name slot_type_name(const ShaderSlot *slot)
{
    Name name;
    Text text = TEXT_IN(name.text);
    text_addf(&text, "%u x %u-bit %s", slot->vector_size, slot->width,
              shader_numeric_type_name(slot->type));
    return name;
}

ShaderNumericType type_seen_by_shader(VkFormat format)
{
    switch (format_info(format)->numeric) {
    case NUMERIC_NONE:
    case NUMERIC_BOOL:
        return SHADER_TYPE_UNKNOWN;
    case NUMERIC_UINT:
        return SHADER_TYPE_UINT;
    case NUMERIC_SINT:
        return SHADER_TYPE_SINT;
    default:
        return SHADER_TYPE_FLOAT;
    }
}

const ShaderBuiltIn *accessed_builtin(const ShaderReflection *shader, SpvBuiltIn builtin,
                                      bool output)
{
    const ShaderBuiltIn *found = shader ? shader_builtin(shader, builtin, output) : NULL;
    return found && found->access ? found : NULL;
}

uint32_t builtin_array_size(const ShaderReflection *shader, SpvBuiltIn builtin, bool output)
{
    const ShaderBuiltIn *found = accessed_builtin(shader, builtin, output);
    return found && found->array_size != SHADER_UNKNOWN ? found->array_size : 0;
}
