// The descriptors that an entry point uses, and the ways in which it accesses them.
#include "shader/analysis.h"

#include <stdlib.h>

enum {
    SAMPLED_AS_STORAGE = 2, // the Sampled operand of OpTypeImage
};

typedef struct {
    uint32_t set;
    uint32_t binding;
    uint32_t variable;
} Placement;

static ShaderDescriptorKind image_kind(SpirvInstruction image, bool with_sampler)
{
    bool storage = spirv_word(image, 7) == SAMPLED_AS_STORAGE;
    if (spirv_word(image, 3) == SpvDimSubpassData)
        return SHADER_DESCRIPTOR_INPUT_ATTACHMENT;
    // Before SPIR-V 1.6, a samplerBuffer is a sampled image type.
    if (spirv_word(image, 3) == SpvDimBuffer)
        return storage ? SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER
                       : SHADER_DESCRIPTOR_UNIFORM_TEXEL_BUFFER;
    if (with_sampler)
        return SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER;
    return storage ? SHADER_DESCRIPTOR_STORAGE_IMAGE : SHADER_DESCRIPTOR_SAMPLED_IMAGE;
}

static bool all_members_decorated(Analysis *analysis, SpirvInstruction block, SpvDecoration kind)
{
    uint32_t count = spirv_member_count(block);
    for (uint32_t i = 0; i < count && spend(analysis, 1); i++) {
        if (!spirv_decorated(analysis->spirv, spirv_word(block, 1), i, kind))
            return false;
    }
    return count > 0;
}

static void describe_buffer(Analysis *analysis, const Variable *variable, SpirvInstruction block,
                            ShaderDescriptor *descriptor)
{
    uint32_t id = spirv_word(block, 1);
    bool storage = variable->storage == SpvStorageClassStorageBuffer ||
                   spirv_decorated(analysis->spirv, id, SPIRV_NO_MEMBER, SpvDecorationBufferBlock);
    descriptor->kind =
        storage ? SHADER_DESCRIPTOR_STORAGE_BUFFER : SHADER_DESCRIPTOR_UNIFORM_BUFFER;
    descriptor->block_size = explicit_size(analysis, id, (MatrixLayout){SHADER_UNKNOWN});
    descriptor->non_writable |= all_members_decorated(analysis, block, SpvDecorationNonWritable);
    descriptor->non_readable |= all_members_decorated(analysis, block, SpvDecorationNonReadable);
}

static ShaderDescriptor describe(Analysis *analysis, Placement placement)
{
    const SpirvModule *spirv = analysis->spirv;
    const Variable *variable = &analysis->variables[placement.variable];
    uint32_t id = variable->id;
    ShaderDescriptor descriptor = {
        .name = variable_name(analysis, variable),
        .set = placement.set,
        .binding = placement.binding,
        .count = 1,
        .non_writable = spirv_decorated(spirv, id, SPIRV_NO_MEMBER, SpvDecorationNonWritable),
        .non_readable = spirv_decorated(spirv, id, SPIRV_NO_MEMBER, SpvDecorationNonReadable),
        .access = variable->access,
        .compared = variable->compared,
        .input_attachment_index = spirv_decoration(spirv, id, SpvDecorationInputAttachmentIndex),
        .block_size = SHADER_UNKNOWN,
    };
    SpirvInstruction type = spirv_definition(spirv, variable->type);
    for (int depth = 0; spirv_is_array(type) && depth < TYPE_DEPTH_LIMIT; depth++) {
        descriptor.is_array = true;
        descriptor.count = size_multiply(descriptor.count, array_length(analysis, type));
        type = spirv_definition(spirv, spirv_word(type, 2));
    }
    bool with_sampler = type.op == SpvOpTypeSampledImage;
    if (with_sampler)
        type = spirv_definition(spirv, spirv_word(type, 2));

    if (type.op == SpvOpTypeImage) {
        descriptor.kind = image_kind(type, with_sampler);
        descriptor.image = describe_image(spirv, type);
        descriptor.image.sign_overridden = variable->sign_overridden;
    } else if (type.op == SpvOpTypeSampler) {
        descriptor.kind = SHADER_DESCRIPTOR_SAMPLER;
    } else if (type.op == SpvOpTypeAccelerationStructureKHR) {
        descriptor.kind = SHADER_DESCRIPTOR_ACCELERATION_STRUCTURE;
    } else if (type.op == SpvOpTypeStruct && variable->storage != SpvStorageClassUniformConstant) {
        describe_buffer(analysis, variable, type, &descriptor);
    }
    return descriptor;
}

static int compare_keys(const uint32_t *a, const uint32_t *b, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i])
            return compare_numbers(a[i], b[i]);
    }
    return 0;
}

static int compare_placements(const void *left, const void *right)
{
    const Placement *a = left;
    const Placement *b = right;
    return compare_keys((const uint32_t[]){a->set, a->binding, a->variable},
                        (const uint32_t[]){b->set, b->binding, b->variable}, 3);
}

// Ignores `unconditional`, so that the two forms of one access become one.
static int compare_accesses(const void *left, const void *right)
{
    const ShaderAccess *a = left;
    const ShaderAccess *b = right;
    const uint32_t first[] = {a->descriptor, a->element,         a->access,  a->sampling,
                              a->sampler,    a->sampler_element, a->compares};
    const uint32_t second[] = {b->descriptor, b->element,         b->access,  b->sampling,
                               b->sampler,    b->sampler_element, b->compares};
    return compare_keys(first, second, COUNT_OF(first));
}

static void list_accesses(Analysis *analysis)
{
    ShaderReflection *result = analysis->result;
    if (!analysis->access_count)
        return;
    for (uint32_t i = 0; i < analysis->access_count; i++) {
        ShaderAccess *access = &analysis->accesses[i];
        access->descriptor = analysis->variables[access->descriptor].descriptor;
        access->sampler =
            access->sampler ? analysis->variables[access->sampler].descriptor : SHADER_UNKNOWN;
    }
    qsort(analysis->accesses, analysis->access_count, sizeof(ShaderAccess), compare_accesses);

    ShaderAccess *last = NULL;
    for (uint32_t i = 0; i < analysis->access_count; i++) {
        const ShaderAccess *access = &analysis->accesses[i];
        if (access->descriptor == SHADER_UNKNOWN)
            break;
        if (last && compare_accesses(last, access) == 0) {
            last->unconditional |= access->unconditional;
            last->demands |= access->demands;
            continue;
        }
        last = SHADER_POOL_APPEND(analysis->pool, result->accesses, result->access_count);
        if (last)
            *last = *access;
    }
}

void reflect_descriptors(Analysis *analysis)
{
    Placement *placements =
        shader_pool_allocate(&analysis->scratch, analysis->variable_count, sizeof(Placement));
    if (!placements)
        return;
    uint32_t count = 0;
    for (uint32_t i = 1; i < analysis->variable_count; i++) {
        const Variable *variable = &analysis->variables[i];
        Placement placement = {
            spirv_decoration(analysis->spirv, variable->id, SpvDecorationDescriptorSet),
            spirv_decoration(analysis->spirv, variable->id, SpvDecorationBinding), i};
        if (variable->used && is_descriptor(variable) && placement.set != SPIRV_ABSENT &&
            placement.binding != SPIRV_ABSENT)
            placements[count++] = placement;
    }
    qsort(placements, count, sizeof(Placement), compare_placements);

    ShaderDescriptor *descriptors =
        shader_pool_allocate(analysis->pool, count, sizeof(ShaderDescriptor));
    if (!descriptors)
        return;
    for (uint32_t i = 0; i < count; i++) {
        descriptors[i] = describe(analysis, placements[i]);
        analysis->variables[placements[i].variable].descriptor = i;
    }
    analysis->result->descriptors = descriptors;
    analysis->result->descriptor_count = count;
    list_accesses(analysis);
}
