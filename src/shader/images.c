// Image types, and what each image instruction does.
#include "shader/analysis.h"

#define FORMAT(spirv, vulkan) [SpvImageFormat##spirv] = VK_FORMAT_##vulkan

static const VkFormat formats[] = {
    FORMAT(Unknown, UNDEFINED),
    FORMAT(Rgba32f, R32G32B32A32_SFLOAT),
    FORMAT(Rgba16f, R16G16B16A16_SFLOAT),
    FORMAT(R32f, R32_SFLOAT),
    FORMAT(Rgba8, R8G8B8A8_UNORM),
    FORMAT(Rgba8Snorm, R8G8B8A8_SNORM),
    FORMAT(Rg32f, R32G32_SFLOAT),
    FORMAT(Rg16f, R16G16_SFLOAT),
    FORMAT(R11fG11fB10f, B10G11R11_UFLOAT_PACK32),
    FORMAT(R16f, R16_SFLOAT),
    FORMAT(Rgba16, R16G16B16A16_UNORM),
    FORMAT(Rgb10A2, A2B10G10R10_UNORM_PACK32),
    FORMAT(Rg16, R16G16_UNORM),
    FORMAT(Rg8, R8G8_UNORM),
    FORMAT(R16, R16_UNORM),
    FORMAT(R8, R8_UNORM),
    FORMAT(Rgba16Snorm, R16G16B16A16_SNORM),
    FORMAT(Rg16Snorm, R16G16_SNORM),
    FORMAT(Rg8Snorm, R8G8_SNORM),
    FORMAT(R16Snorm, R16_SNORM),
    FORMAT(R8Snorm, R8_SNORM),
    FORMAT(Rgba32i, R32G32B32A32_SINT),
    FORMAT(Rgba16i, R16G16B16A16_SINT),
    FORMAT(Rgba8i, R8G8B8A8_SINT),
    FORMAT(R32i, R32_SINT),
    FORMAT(Rg32i, R32G32_SINT),
    FORMAT(Rg16i, R16G16_SINT),
    FORMAT(Rg8i, R8G8_SINT),
    FORMAT(R16i, R16_SINT),
    FORMAT(R8i, R8_SINT),
    FORMAT(Rgba32ui, R32G32B32A32_UINT),
    FORMAT(Rgba16ui, R16G16B16A16_UINT),
    FORMAT(Rgba8ui, R8G8B8A8_UINT),
    FORMAT(R32ui, R32_UINT),
    FORMAT(Rgb10a2ui, A2B10G10R10_UINT_PACK32),
    FORMAT(Rg32ui, R32G32_UINT),
    FORMAT(Rg16ui, R16G16_UINT),
    FORMAT(Rg8ui, R8G8_UINT),
    FORMAT(R16ui, R16_UINT),
    FORMAT(R8ui, R8_UINT),
    FORMAT(R64ui, R64_UINT),
    FORMAT(R64i, R64_SINT),
};

ShaderImage describe_image(const SpirvModule *spirv, SpirvInstruction type)
{
    Scalar scalar = scalar_of(spirv, spirv_word(type, 2));
    uint32_t format = spirv_word(type, 8);
    return (ShaderImage){
        .dim = (SpvDim)spirv_word(type, 3),
        .depth = spirv_word(type, 4) == 1,
        .arrayed = spirv_word(type, 5) == 1,
        .multisampled = spirv_word(type, 6) == 1,
        .format = format < COUNT_OF(formats) ? formats[format] : VK_FORMAT_UNDEFINED,
        .type = scalar.type,
        .width = scalar.width,
    };
}

static ImageUse reading(SpirvInstruction instruction, ShaderSampling sampling, bool compares)
{
    // A reference value or a component to gather comes before the operands.
    uint32_t operands = compares || sampling == SHADER_SAMPLING_GATHER ? 6 : 5;
    return (ImageUse){SHADER_ACCESS_READ, sampling, compares, spirv_word(instruction, 3),
                      spirv_word(instruction, operands)};
}

ImageUse image_use(SpirvInstruction instruction)
{
    switch (instruction.op) {
    case SpvOpImageSampleImplicitLod:
    case SpvOpImageSampleExplicitLod:
    case SpvOpImageSampleProjImplicitLod:
    case SpvOpImageSampleProjExplicitLod:
    case SpvOpImageSparseSampleImplicitLod:
    case SpvOpImageSparseSampleExplicitLod:
        return reading(instruction, SHADER_SAMPLING_SAMPLE, false);
    case SpvOpImageSampleDrefImplicitLod:
    case SpvOpImageSampleDrefExplicitLod:
    case SpvOpImageSampleProjDrefImplicitLod:
    case SpvOpImageSampleProjDrefExplicitLod:
    case SpvOpImageSparseSampleDrefImplicitLod:
    case SpvOpImageSparseSampleDrefExplicitLod:
        return reading(instruction, SHADER_SAMPLING_SAMPLE, true);
    case SpvOpImageGather:
    case SpvOpImageSparseGather:
        return reading(instruction, SHADER_SAMPLING_GATHER, false);
    case SpvOpImageDrefGather:
    case SpvOpImageSparseDrefGather:
        return reading(instruction, SHADER_SAMPLING_GATHER, true);
    case SpvOpImageFetch:
    case SpvOpImageRead:
    case SpvOpImageSparseFetch:
    case SpvOpImageSparseRead:
        return reading(instruction, SHADER_SAMPLING_NONE, false);
    case SpvOpImageWrite:
        return (ImageUse){.access = SHADER_ACCESS_WRITE,
                          .image = spirv_word(instruction, 1),
                          .operands = spirv_word(instruction, 4)};
    case SpvOpImageQueryLod:
        return (ImageUse){.access = SHADER_ACCESS_QUERY,
                          .sampling = SHADER_SAMPLING_QUERY_LOD,
                          .image = spirv_word(instruction, 3)};
    case SpvOpImageQuerySize:
    case SpvOpImageQuerySizeLod:
    case SpvOpImageQueryLevels:
    case SpvOpImageQuerySamples:
        return (ImageUse){.access = SHADER_ACCESS_QUERY, .image = spirv_word(instruction, 3)};
    default:
        return (ImageUse){0};
    }
}

uint8_t image_demands(const SpirvModule *spirv, SpirvInstruction instruction, ImageUse use)
{
    if (instruction.op == SpvOpImageWrite) {
        SpirvInstruction type =
            spirv_definition(spirv, spirv_type_of(spirv, spirv_word(instruction, 3)));
        uint32_t count = type.op == SpvOpTypeVector
                             ? spirv_word(type, 3)
                             : type.op == SpvOpTypeFloat || type.op == SpvOpTypeInt;
        return count >= 1 && count <= 4 ? (uint8_t)(1U << (count - 1)) : 0;
    }
    if (use.sampling != SHADER_SAMPLING_SAMPLE)
        return 0;
    const uint32_t shifts = SpvImageOperandsBiasMask | SpvImageOperandsConstOffsetMask |
                            SpvImageOperandsOffsetMask | SpvImageOperandsConstOffsetsMask;
    bool plain = instruction.op == SpvOpImageSampleExplicitLod ||
                 instruction.op == SpvOpImageSparseSampleExplicitLod;
    return (plain ? 0 : SHADER_SAMPLES_NORMALIZED) |
           (use.operands & shifts ? SHADER_SAMPLES_WITH_OFFSET : 0);
}
