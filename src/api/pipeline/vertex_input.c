#include "api/pipeline/vertex_input.h"

#include "registry/formats.h"
#include "util/macros.h"
#include "util/range.h"

uint64_t vertex_locations_read(const ShaderReflection *shader)
{
    uint64_t locations = 0;
    for (uint32_t i = 0; shader && i < shader->inputs.count; i++) {
        const ShaderSlot *slot = &shader->inputs.slots[i];
        if (slot->used && slot->location < VERTEX_SLOT_LIMIT)
            locations |= UINT64_C(1) << slot->location;
    }
    return locations;
}

void vertex_input_add_binding(VertexInput *input, uint32_t binding, uint32_t stride,
                              VkVertexInputRate rate, uint32_t divisor)
{
    if (binding >= VERTEX_SLOT_LIMIT)
        return;
    input->described_bindings |= UINT64_C(1) << binding;
    input->bindings[binding] = (VertexBinding){
        .stride = stride,
        .divisor = divisor,
        .alignment = 1,
        .per_instance = rate == VK_VERTEX_INPUT_RATE_INSTANCE,
    };
}

uint32_t vertex_format_alignment(VkFormat format)
{
    const Format *info = format_info(format);
    uint32_t bytes = (info->packed_bits ? info->packed_bits : info->component_bits) / 8U;
    return is_single_bit(bytes) ? bytes : 1;
}

static void require_alignment(VertexBinding *binding, uint32_t offset, uint32_t alignment)
{
    if (!is_aligned(offset - binding->phase, MIN(alignment, binding->alignment)))
        binding->never_aligned = true;
    if (alignment > binding->alignment) {
        binding->alignment = (uint8_t)alignment;
        binding->phase = (uint8_t)(offset & (alignment - 1));
    }
}

void vertex_input_add_attribute(VertexInput *input, VkVertexInputAttributeDescription attribute,
                                uint64_t locations_read)
{
    if (attribute.location >= VERTEX_SLOT_LIMIT || attribute.binding >= VERTEX_SLOT_LIMIT)
        return;
    uint64_t location = UINT64_C(1) << attribute.location;
    uint64_t binding_bit = UINT64_C(1) << attribute.binding;
    input->described_locations |= location;
    if (!(input->described_bindings & binding_bit))
        return;

    VertexBinding *binding = &input->bindings[attribute.binding];
    uint64_t wide_end = (uint64_t)attribute.offset + format_info(attribute.format)->block_size;
    uint32_t end = (uint32_t)MIN(wide_end, UINT32_MAX);
    binding->described_extent = MAX(binding->described_extent, end);
    if (!(locations_read & location))
        return;
    input->read_bindings |= binding_bit;
    binding->read_extent = MAX(binding->read_extent, end);
    require_alignment(binding, attribute.offset, vertex_format_alignment(attribute.format));
}
