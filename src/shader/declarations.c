// What a module declares as a whole: capabilities, extensions, entry points and constants.
#include "shader/analysis.h"

#include <stdlib.h>
#include <string.h>

static VkShaderStageFlagBits stage_of(SpvExecutionModel model)
{
    static const struct {
        SpvExecutionModel model;
        VkShaderStageFlagBits stage;
    } stages[] = {
        {SpvExecutionModelVertex, VK_SHADER_STAGE_VERTEX_BIT},
        {SpvExecutionModelTessellationControl, VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT},
        {SpvExecutionModelTessellationEvaluation, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT},
        {SpvExecutionModelGeometry, VK_SHADER_STAGE_GEOMETRY_BIT},
        {SpvExecutionModelFragment, VK_SHADER_STAGE_FRAGMENT_BIT},
        {SpvExecutionModelGLCompute, VK_SHADER_STAGE_COMPUTE_BIT},
        {SpvExecutionModelTaskNV, VK_SHADER_STAGE_TASK_BIT_EXT},
        {SpvExecutionModelTaskEXT, VK_SHADER_STAGE_TASK_BIT_EXT},
        {SpvExecutionModelMeshNV, VK_SHADER_STAGE_MESH_BIT_EXT},
        {SpvExecutionModelMeshEXT, VK_SHADER_STAGE_MESH_BIT_EXT},
        {SpvExecutionModelRayGenerationKHR, VK_SHADER_STAGE_RAYGEN_BIT_KHR},
        {SpvExecutionModelIntersectionKHR, VK_SHADER_STAGE_INTERSECTION_BIT_KHR},
        {SpvExecutionModelAnyHitKHR, VK_SHADER_STAGE_ANY_HIT_BIT_KHR},
        {SpvExecutionModelClosestHitKHR, VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR},
        {SpvExecutionModelMissKHR, VK_SHADER_STAGE_MISS_BIT_KHR},
        {SpvExecutionModelCallableKHR, VK_SHADER_STAGE_CALLABLE_BIT_KHR},
    };
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        if (stages[i].model == model)
            return stages[i].stage;
    }
    return 0;
}

// These lead the module and need no grammar, so they are known even where it does not parse.
static void list_requirements(ParsedModule *module)
{
    ShaderCode *code = &module->code;
    SPIRV_FOR_EACH_GLOBAL (instruction, &module->spirv) {
        if (instruction.op == SpvOpCapability) {
            uint32_t *added =
                SHADER_POOL_APPEND(&module->pool, code->capabilities, code->capability_count);
            if (added)
                *added = spirv_word(instruction, 1);
        } else if (instruction.op == SpvOpExtension) {
            const char **added =
                SHADER_POOL_APPEND(&module->pool, code->extensions, code->extension_count);
            if (added)
                *added = spirv_string(instruction, 1);
        } else {
            break;
        }
    }
}

static void list_entry_point(ParsedModule *module, SpirvInstruction instruction)
{
    ShaderCode *code = &module->code;
    ShaderEntryPoint *added =
        SHADER_POOL_APPEND(&module->pool, code->entry_points, code->entry_point_count);
    SpvExecutionModel model = (SpvExecutionModel)spirv_word(instruction, 1);
    if (added)
        *added = (ShaderEntryPoint){spirv_string(instruction, 3), model, stage_of(model)};
}

static void list_spec_constant(ParsedModule *module, SpirvInstruction instruction)
{
    ShaderCode *code = &module->code;
    uint32_t id = spirv_decoration(&module->spirv, spirv_word(instruction, 2), SpvDecorationSpecId);
    if (id == SPIRV_ABSENT)
        return;
    ShaderSpecConstant *added =
        SHADER_POOL_APPEND(&module->pool, code->spec_constants, code->spec_constant_count);
    Scalar scalar = scalar_of(&module->spirv, spirv_word(instruction, 1));
    if (added)
        *added = (ShaderSpecConstant){id, scalar.width / 8, scalar.type};
}

static int compare_spec_constants(const void *left, const void *right)
{
    return compare_numbers(((const ShaderSpecConstant *)left)->id,
                           ((const ShaderSpecConstant *)right)->id);
}

void shader_list_declarations(ParsedModule *module)
{
    ShaderCode *code = &module->code;
    list_requirements(module);
    if (!code->parsed)
        return;

    SPIRV_FOR_EACH_GLOBAL (instruction, &module->spirv) {
        if (instruction.op == SpvOpEntryPoint) {
            list_entry_point(module, instruction);
        } else if (is_settable_constant(instruction.op)) {
            list_spec_constant(module, instruction);
        } else if (instruction.op == SpvOpTypeArray) {
            SpvOp length = spirv_definition(&module->spirv, spirv_word(instruction, 3)).op;
            module->has_specialized_arrays |= length != SpvOpConstant;
        }
    }
    if (code->spec_constant_count)
        qsort((void *)code->spec_constants, code->spec_constant_count, sizeof(ShaderSpecConstant),
              compare_spec_constants);
    module->plain_reflections = shader_pool_allocate(&module->pool, code->entry_point_count,
                                                     sizeof(*module->plain_reflections));
}

const ShaderEntryPoint *shader_code_entry_point(const ShaderCode *code, const char *name,
                                                VkShaderStageFlagBits stage)
{
    for (uint32_t i = 0; i < code->entry_point_count; i++) {
        const ShaderEntryPoint *entry_point = &code->entry_points[i];
        if (entry_point->stage == stage && strcmp(entry_point->name, name) == 0)
            return entry_point;
    }
    return NULL;
}

const ShaderSpecConstant *shader_code_spec_constant(const ShaderCode *code, uint32_t id)
{
    if (!code->spec_constant_count)
        return NULL;
    return bsearch(&(ShaderSpecConstant){.id = id}, code->spec_constants, code->spec_constant_count,
                   sizeof(ShaderSpecConstant), compare_spec_constants);
}
