// The validator gives no more than a sentence, so objections are known by parts of that, in which
// a * stands for any text. The sentence ends with the offending instruction, disassembled. The
// tables come from comparing the sources of SPIRV-Tools 2023.1, 2025.1 and 2026.4.
#include "shader/objections.h"

#include "util/macros.h"

#include <stdlib.h>
#include <string.h>

// Right code that a validator objects to, and the first version that does not.
static const struct {
    const char *part;
    uint32_t mended_in;
} mended[] = {
    {"expected Aliased*for PhysicalStorageBuffer pointer", REFERENCE_VALIDATOR},
    {"Case construct that targets*has invalid branch", REFERENCE_VALIDATOR},
    {"branches to the loop continue target*not contained", REFERENCE_VALIDATOR},
    {"Component decoration specified for type*not a scalar or vector", REFERENCE_VALIDATOR},
    {"must not appear as operand for OpImageSampleFootprintNV", REFERENCE_VALIDATOR},
    {"Invalid type to assign a location*OpTypePointer PhysicalStorageBuffer", REFERENCE_VALIDATOR},
    {"OpControlBarrier-04650", VALIDATOR_VERSION(2025, 2)},
    {"CullPrimitiveEXT-07036*is not a bool scalar", VALIDATOR_VERSION(2025, 3)},
    {"PrimitiveShadingRateKHR-04486*OpVariable) is not an int scalar", VALIDATOR_VERSION(2025, 3)},
    {"IndicesEXT-070*must be used with the Output", VALIDATOR_VERSION(2026, 1)},
    {"IndicesEXT-070*The size of the array", VALIDATOR_VERSION(2026, 1)},
    {"Ray Query must be a memory object declaration", VALIDATOR_VERSION(2026, 3)},
};

// Checks that came after the reference and have no VUID of their own.
static const char *const newer[] = {
    "= OpSpecConstantOp ",
    "Expected*Image Operand*32-bit",
    "Expected Coordinate to be a 32-bit",
    "Expected Level of Detail to be a 32-bit",
    "Image Operand Lod requires 'MS'",
    "Using SignExtend",
    "Using ZeroExtend",
    "must not have spec constant operands",
    "must only have constant, undef",
    "Expected component type of Value to be different",
    "is not allowed by Vulkan 1.3",
    "is not allowed by Vulkan 1.4",
    "In Logical addressing, functions may",
    "Instruction may*logical pointer",
    "Variable pointer*must",
    "may not have a negative value",
    "Element must be",
    "Base Type*Block or BufferBlock",
    "is not a power of two",
    "all Output Variables must contain an Array",
    "is larger than the Output",
    "must appear earlier in the binary",
    "Targets contains duplicate id",
    "DotProductInput*capability is",
    "EXT execution model entry points require either the LocalSize",
    "runtime array at offset",
};

// VUIDs that are not above the reference's highest, but were first checked after it.
static const uint32_t newer_vuids[] = {
    4284, 4285, 4286, 4660, 4965, 6314, 7107, 8720, 8723, 8747, 8748, 8749, 9557,
};

// VUIDs above the reference's run of numbers that it does check, some under an earlier number.
static const uint32_t reference_vuids[] = {
    10213, 10583, 10685, 10824, 10867, 10868,
};

enum {
    LAST_REFERENCE_VUID = 9659
};

// Rules of Vulkan, or of decorations, that a driver does not survive.
static const char *const harmful[] = {
    "has illegal type",
    "Invalid type to assign a location",
    "According to the Vulkan spec*needs to be",
    "decoration on target*must be a structure type",
    "OpMemberDecorate for struct*is out of bounds",
    "cannot be nested within another Block",
    "array with stride 0",
    "must not have a stride of 0",
    "Element Type*is not valid in Vulkan environments",
    "Sampled must be 1 or 2",
    "Invalid storage class for target environment",
    "call graph with cycles",
    "Addressing model must be Logical",
};

// Rules that no pass drops, but that drivers put up with.
static const char *const harmless[] = {
    "ecorat",
    // What the module forgot to declare.
    "requires one of these capabilities",
    "requires one of these extensions",
    "requires one of the following extensions",
    "requires SPIR-V version",
    "requires capability",
    "requires the*capability",
    "Capability*is required",
    "is not listed as an interface",
    "on-unique OpEntryPoint interface",
    // Orderings that mean nothing.
    "Memory Semantics*requires",
    "emory*emantics*storage class",
    "SequentiallyConsistent",
    "must use Aligned",
    // Checks that validators before the reference lack, so that such code runs with them.
    "must not be specified multiple times",
    "must not have a product of zero",
    "Image operands must match result image operands",
    "Before SPIR-V 1.5*must be a constant instruction",
    "In SPIR-V 1.4 or earlier*must be a constant instruction",
    "must be an unsigned integer scalar*= OpGroupNonUniform",
    "at most one OpVariable with storage class TaskPayloadWorkgroupEXT",
};

// What the rules that a pass drops say, where they have no VUID.
static const char *const dropped[] = {
    "Invalid SPIR-V binary version",   "is not allowed by Vulkan",
    "LocalSizeId mode is not allowed", "Instantiated via",
    "Index can only be applied",
};

// What the reference says of malformed code. They decide only where the validator may know more
// or less than the reference does.
static const char *const malformed[] = {
    "not been defined",
    "is not defined",
    "requires a previous definition",
    "defined more than once",
    "Duplicate non-aggregate type",
    "does not dominate",
    "No OpEntryPoint",
    "xpected ",
    "not match",
    "must match",
    "must have the same",
    "is not a",
    "cannot be a type",
    "requires a type",
    "void",
    "out of bounds",
    "Illegal number of components",
    "Invalid number of bits",
    "must be a 32-bit",
    "must be a pointer",
    "must be a vector type",
    "must be a memory object declaration",
    "must be*OpType",
    "must be*OpConstant",
    "must be*OpLabel",
    "must be of type",
    "must be variables",
    "must have storage class",
    "OpTypeArray Length",
    "OpPhi",
    "is read-only",
    "Cannot use a pointer",
    "In Logical addressing",
    "cannot be used with the current execution mode",
    "Execution mode can only be used",
    "execution model entry points must specify",
};

static bool says(const Objection *objection, const char *part)
{
    const char *rest = objection->text;
    while (rest && *part) {
        size_t length = strcspn(part, "*");
        rest = memmem(rest, strlen(rest), part, length);
        part += length + (part[length] == '*');
    }
    return rest != NULL;
}

static bool says_one_of(const Objection *objection, const char *const *parts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (says(objection, parts[i]))
            return true;
    }
    return false;
}

#define SAYS_ONE_OF(objection, parts) says_one_of(objection, parts, COUNT_OF(parts))

static bool is_among(uint32_t number, const uint32_t *numbers, size_t count)
{
    while (count && numbers[count - 1] != number)
        count--;
    return count != 0;
}

// The number that ends a leading "[VUID-...-01234]", or 0.
static uint32_t vuid_of(const Objection *objection)
{
    const char *start = strstr(objection->text, "[VUID-");
    const char *number = start ? strchr(start, ']') : NULL;
    if (!number)
        return 0;
    while (number[-1] != '-')
        number--;
    return (uint32_t)strtoul(number, NULL, 10);
}

// Only recent validators have options for these.
static bool is_lifted_by_device(const Objection *objection)
{
    const ShaderOptions *options = objection->options;
    return (options->any_texel_offsets && says(objection, "Operand Offset can only be used")) ||
           (options->any_bitwise_width && says(objection, "32-bit int type for Base operand")) ||
           (options->unsized_uniform_arrays && says(objection, "04680*has storage class Uniform"));
}

// Patch variables, and each stream of a geometry shader, have locations of their own.
static bool confuses_locations(const Objection *objection)
{
    return says(objection, "put location assignment") &&
           ((objection->has_patch_variables && objection->version < REFERENCE_VALIDATOR) ||
            (objection->has_streams && objection->version < VALIDATOR_VERSION(2026, 2)));
}

static bool is_mistaken(const Objection *objection)
{
    for (size_t i = 0; i < COUNT_OF(mended); i++) {
        if (objection->version < mended[i].mended_in && says(objection, mended[i].part))
            return true;
    }
    return is_lifted_by_device(objection) || confuses_locations(objection);
}

static bool is_newer_than_reference(const Objection *objection)
{
    uint32_t vuid = vuid_of(objection);
    if (vuid > LAST_REFERENCE_VUID)
        return !is_among(vuid, reference_vuids, COUNT_OF(reference_vuids));
    return is_among(vuid, newer_vuids, COUNT_OF(newer_vuids)) || SAYS_ONE_OF(objection, newer);
}

ShaderVerdict objection_verdict(const Objection *objection)
{
    bool knows_more = objection->version > REFERENCE_VALIDATOR;
    bool is_plainly_malformed = objection->is_about_structure ||
                                (objection->outlasts_passes && SAYS_ONE_OF(objection, malformed));
    if (is_mistaken(objection) || (objection->has_unknown_extension && !is_plainly_malformed))
        return SHADER_UNCHECKED;
    if (knows_more && is_newer_than_reference(objection))
        return SHADER_DISPUTED;
    if (objection->is_about_structure || SAYS_ONE_OF(objection, harmful))
        return SHADER_INVALID;
    if (SAYS_ONE_OF(objection, harmless))
        return SHADER_TOLERATED;
    if (objection->outlasts_passes)
        return is_plainly_malformed || !knows_more ? SHADER_INVALID : SHADER_DISPUTED;
    bool is_known = !knows_more || vuid_of(objection) || SAYS_ONE_OF(objection, dropped);
    return is_known ? SHADER_TOLERATED : SHADER_DISPUTED;
}
