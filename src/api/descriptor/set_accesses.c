#include "api/descriptor/set_accesses.h"

static uint32_t kind_of(const LayoutBinding *binding, const DescriptorUse *use)
{
    if (!use)
        return binding->flags || binding->count > LARGE_ARRAY_LENGTH ? 0 : DESCRIPTORS_SETTLED;
    if (binding_is_partial(binding))
        return 0;
    if (use->count > LARGE_ARRAY_LENGTH)
        return binding_is_updatable(binding) ? DESCRIPTORS_LARGE_UPDATABLE : DESCRIPTORS_LARGE;
    return binding_is_updatable(binding) ? DESCRIPTORS_UPDATABLE : DESCRIPTORS_SETTLED;
}

bool descriptor_access_advance(DescriptorAccess *access, const Descriptors *descriptors,
                               const SetNeeds *needs, uint32_t kinds)
{
    for (uint32_t i = access->next,
                  count = needs ? needs->count : descriptors->layout->binding_count;
         i < count; i++) {
        const DescriptorUse *use = needs ? &needs->uses[i] : NULL;
        const LayoutBinding *binding = use ? use->binding : &descriptors->layout->bindings[i];
        uint32_t first = use ? use->first : 0;
        uint32_t end = descriptors_in(descriptors, binding);
        end = use ? MIN(first + use->count, end) : end;
        if (first < end && kind_of(binding, use) & kinds) {
            *access = (DescriptorAccess){
                &descriptors->items[binding->first + first], binding, use, first, end, i + 1};
            return true;
        }
    }
    return false;
}

Usage access_usage(const DescriptorAccess *access)
{
    uint32_t type = descriptor_type_bit(access->binding->type);
    if (type & (TYPES_UNIFORM_BUFFER | TYPE_BIT(UNIFORM_TEXEL_BUFFER)))
        return USAGE_UNIFORM;
    if (type & TYPES_SAMPLED_IMAGE)
        return USAGE_SAMPLED;
    if (type & TYPE_BIT(INPUT_ATTACHMENT))
        return USAGE_ATTACHMENT_READ;
    if (!access->use ||
        !(type & (TYPES_STORAGE_BUFFER | TYPE_BIT(STORAGE_IMAGE) | TYPE_BIT(STORAGE_TEXEL_BUFFER))))
        return USAGE_NONE;
    return access->use->writable ? USAGE_STORAGE_WRITE : USAGE_STORAGE_READ;
}

uint32_t types_serving(ShaderDescriptorKind kind)
{
    static const uint32_t types[] = {
        [SHADER_DESCRIPTOR_SAMPLER] = TYPES_SAMPLER,
        [SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER] = TYPE_BIT(COMBINED_IMAGE_SAMPLER),
        [SHADER_DESCRIPTOR_SAMPLED_IMAGE] = TYPES_SAMPLED_IMAGE,
        [SHADER_DESCRIPTOR_STORAGE_IMAGE] = TYPE_BIT(STORAGE_IMAGE),
        [SHADER_DESCRIPTOR_UNIFORM_TEXEL_BUFFER] = TYPE_BIT(UNIFORM_TEXEL_BUFFER),
        [SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER] = TYPE_BIT(STORAGE_TEXEL_BUFFER),
        [SHADER_DESCRIPTOR_UNIFORM_BUFFER] = TYPES_UNIFORM_BUFFER,
        [SHADER_DESCRIPTOR_STORAGE_BUFFER] = TYPES_STORAGE_BUFFER,
        [SHADER_DESCRIPTOR_INPUT_ATTACHMENT] = TYPE_BIT(INPUT_ATTACHMENT),
    };
    return kind < COUNT_OF(types) && types[kind] ? types[kind] : UINT32_MAX;
}

DescriptorFault access_fault(const DescriptorAccess *access, const Object *holder)
{
    uint32_t type = access->descriptor->type_bit;
    if (UNLIKELY(!type))
        return (DescriptorFault){"has never been written"};
    if (UNLIKELY(access->binding->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT) &&
        !(type & types_serving(access->use->kind)))
        return (DescriptorFault){"holds another type than the shader's"};
    Breakage breakage = find_breakage(access_resource(access), holder);
    return (DescriptorFault){NULL, breakage.broken ? breakage
                                                   : find_breakage(access_sampler(access), holder)};
}

ElementName element_name(const LayoutBinding *binding, uint32_t element)
{
    ElementName name;
    Text text = TEXT_IN(name.text);
    text_addf(&text, "binding %u", binding->number);
    if (binding->count > 1)
        text_addf(&text, "[%u]", element);
    return name;
}
