#include "fixture.h"

#include "util/text.h"

#include <string.h>

static const ShaderDescriptor *descriptor(const ShaderReflection *reflection, const char *name)
{
    for (uint32_t i = 0; i < reflection->descriptor_count; i++) {
        if (strcmp(reflection->descriptors[i].name, name) == 0)
            return &reflection->descriptors[i];
    }
    FAIL("no descriptor is called %s", name);
}

static const ShaderAccess *first_access(const ShaderReflection *reflection, const char *name)
{
    for (uint32_t i = 0; i < reflection->access_count; i++) {
        if (&reflection->descriptors[reflection->accesses[i].descriptor] ==
            descriptor(reflection, name))
            return &reflection->accesses[i];
    }
    FAIL("%s is not accessed", name);
}

TEST(shader_reflection, used_descriptors_are_listed_in_order_with_their_kinds)
{
    static const struct {
        const char *name;
        uint32_t set;
        uint32_t binding;
        ShaderDescriptorKind kind;
        uint32_t access;
    } expected[] = {
        {"camera", 0, 0, SHADER_DESCRIPTOR_UNIFORM_BUFFER, SHADER_ACCESS_READ},
        {"lights", 0, 1, SHADER_DESCRIPTOR_STORAGE_BUFFER, SHADER_ACCESS_READ},
        {"Counters", 0, 2, SHADER_DESCRIPTOR_STORAGE_BUFFER,
         SHADER_ACCESS_READ | SHADER_ACCESS_WRITE | SHADER_ACCESS_ATOMIC},
        {"layers", 1, 0, SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER, SHADER_ACCESS_READ},
        {"shadow_map", 1, 1, SHADER_DESCRIPTOR_SAMPLED_IMAGE, SHADER_ACCESS_READ},
        {"comparer", 1, 2, SHADER_DESCRIPTOR_SAMPLER, SHADER_ACCESS_READ},
        {"volume", 1, 3, SHADER_DESCRIPTOR_STORAGE_IMAGE, SHADER_ACCESS_WRITE},
        {"multisampled", 1, 4, SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER, SHADER_ACCESS_QUERY},
        {"texels", 2, 0, SHADER_DESCRIPTOR_UNIFORM_TEXEL_BUFFER, SHADER_ACCESS_READ},
        {"stored_texels", 2, 1, SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER, SHADER_ACCESS_READ},
        {"previous", 2, 2, SHADER_DESCRIPTOR_INPUT_ATTACHMENT, SHADER_ACCESS_READ},
    };
    const ShaderReflection *reflection = reflect_file("descriptors.frag", NULL);
    ASSERT_EQ(reflection->descriptor_count, COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const ShaderDescriptor *actual = &reflection->descriptors[i];
        test_set_context(expected[i].name);
        EXPECT_STREQ(actual->name, expected[i].name);
        EXPECT_EQ(actual->set, expected[i].set);
        EXPECT_EQ(actual->binding, expected[i].binding);
        EXPECT_EQ(actual->kind, expected[i].kind);
        EXPECT_EQ(actual->access, expected[i].access);
    }
}

TEST(shader_reflection, buffers_and_images_are_described)
{
    const ShaderReflection *reflection = reflect_file("descriptors.frag", NULL);
    EXPECT_EQ(descriptor(reflection, "camera")->block_size, 76);
    EXPECT_EQ(descriptor(reflection, "lights")->block_size, 32);
    EXPECT(descriptor(reflection, "lights")->non_writable);
    EXPECT(!descriptor(reflection, "Counters")->non_writable);
    EXPECT_EQ(descriptor(reflection, "previous")->input_attachment_index, 1);
    EXPECT(descriptor(reflection, "layers")->image.arrayed);
    EXPECT(descriptor(reflection, "multisampled")->image.multisampled);
    EXPECT_EQ(descriptor(reflection, "multisampled")->image.type, SHADER_TYPE_SINT);

    const ShaderDescriptor *volume = descriptor(reflection, "volume");
    EXPECT(volume->non_readable && !volume->non_writable);
    EXPECT_EQ(volume->image.dim, SpvDim3D);
    EXPECT_EQ(volume->image.format, VK_FORMAT_R32G32_UINT);
    EXPECT_EQ(volume->image.type, SHADER_TYPE_UINT);
}

TEST(shader_reflection, array_sizes_follow_specialization)
{
    EXPECT_EQ(descriptor(reflect_file("descriptors.frag", NULL), "layers")->count, 4);
    const VkSpecializationInfo *five = specialize(4, (const uint32_t[]){0, 0, 0, 5});
    EXPECT_EQ(descriptor(reflect_file("descriptors.frag", five), "layers")->count, 10);
}

TEST(shader_reflection, images_are_paired_with_their_samplers)
{
    const ShaderReflection *reflection = reflect_file("descriptors.frag", NULL);
    const ShaderAccess *shadow = first_access(reflection, "shadow_map");
    EXPECT_STREQ(reflection->descriptors[shadow->sampler].name, "comparer");
    EXPECT(shadow->compares && descriptor(reflection, "comparer")->compared);

    const ShaderAccess *layers = first_access(reflection, "layers");
    EXPECT_EQ(layers[0].element, 1);
    EXPECT_EQ(layers[0].sampling, SHADER_SAMPLING_SAMPLE);
    EXPECT_EQ(layers[0].sampler, layers[0].descriptor);
    EXPECT_EQ(layers[0].sampler_element, 1);
    EXPECT_EQ(layers[1].element, SHADER_UNKNOWN);
    EXPECT_EQ(layers[1].sampling, SHADER_SAMPLING_GATHER);
    EXPECT_EQ(first_access(reflection, "texels")->sampler, SHADER_UNKNOWN);
}

TEST(shader_reflection, only_unavoidable_accesses_are_unconditional)
{
    const char *const certain[] = {"first",  "after_branch",     "after_call_that_returns_early",
                                   "passed", "called_both_ways", "before_discard"};
    const char *const avoidable[] = {
        "in_branch",          "in_loop",       "in_switch",      "passed_in_branch",
        "after_early_return", "after_discard", "short_circuited"};
    const ShaderReflection *reflection = reflect_file("flow.frag", NULL);
    EXPECT_EQ(reflection->access_count, COUNT_OF(certain) + COUNT_OF(avoidable));
    for (size_t i = 0; i < COUNT_OF(certain); i++)
        EXPECT_THAT(first_access(reflection, certain[i])->unconditional, "%s", certain[i]);
    for (size_t i = 0; i < COUNT_OF(avoidable); i++)
        EXPECT_THAT(!first_access(reflection, avoidable[i])->unconditional, "%s", avoidable[i]);
}

TEST(shader_reflection, inputs_and_outputs_are_split_into_slots)
{
    const ShaderReflection *reflection = reflect_file("interface.vert", NULL);
    const ShaderSlot *inputs = reflection->inputs.slots;
    ASSERT_EQ(reflection->inputs.count, 6);
    EXPECT(reflection->inputs.complete);
    EXPECT_EQ(inputs[0].component_mask, 0x7);
    EXPECT_EQ(inputs[2].shape, SHADER_SHAPE_MATRIX);
    EXPECT(inputs[3].width == 64 && inputs[3].component_mask == 0xf);
    EXPECT(inputs[4].location == 4 && inputs[4].component_mask == 0x3);
    EXPECT(inputs[5].type == SHADER_TYPE_UINT && !inputs[5].used);

    const ShaderInterface *outputs = &reflection->outputs;
    ASSERT_EQ(outputs->count, 4);
    EXPECT(!shader_slot(outputs, 0, 0, 0x3));
    EXPECT_EQ(shader_slot(outputs, 0, 0, 0x4)->interpolation, SHADER_INTERPOLATION_FLAT);
    EXPECT_EQ(shader_slot(outputs, 2, 0, 0x1)->shape, SHADER_SHAPE_STRUCT | SHADER_SHAPE_ARRAY);
    EXPECT_EQ(shader_slot(outputs, 2, 0, 0x1)->interpolation, SHADER_INTERPOLATION_NO_PERSPECTIVE);
    EXPECT_EQ(shader_slot(outputs, 6, 0, 0x1)->interpolation, SHADER_INTERPOLATION_CENTROID);
}

TEST(shader_reflection, per_vertex_arrays_take_one_location)
{
    const ShaderReflection *reflection = reflect_file("per_vertex.tesc", NULL);
    ASSERT_EQ(reflection->inputs.count, 1);
    EXPECT_EQ(reflection->inputs.slots[0].shape, 0);
    ASSERT_EQ(reflection->outputs.count, 3);
    EXPECT(reflection->outputs.slots[2].patch);
    EXPECT_EQ(shader_builtin(reflection, SpvBuiltInPosition, true)->access, SHADER_ACCESS_WRITE);
    EXPECT_EQ(shader_builtin(reflection, SpvBuiltInPointSize, true)->access, 0);
    EXPECT_EQ(shader_mode(reflection, SpvExecutionModeOutputVertices)->operand, 3);
}

TEST(shader_reflection, builtins_tell_declaration_from_use)
{
    const ShaderReflection *reflection = reflect_file("interface.vert", NULL);
    EXPECT_EQ(shader_builtin(reflection, SpvBuiltInVertexIndex, false)->access, SHADER_ACCESS_READ);
    EXPECT_EQ(shader_builtin(reflection, SpvBuiltInClipDistance, true)->array_size, 3);
    EXPECT_EQ(shader_builtin(reflection, SpvBuiltInCullDistance, true)->access, 0);
    EXPECT_EQ(shader_builtin(reflection, SpvBuiltInPointSize, true)->access, SHADER_ACCESS_WRITE);
    EXPECT(!shader_builtin(reflection, SpvBuiltInPointSize, true)->written_not_one);
    EXPECT(!reflection->wgsl_lacks.builtin);
    EXPECT_EQ(reflection->webgpu_needs, SHADER_NEEDS_CLIP_DISTANCES);
}

TEST(shader_reflection, push_constants_give_their_words)
{
    const ShaderPushConstants *push = &reflect_file("interface.vert", NULL)->push_constants;
    EXPECT(push->used && !push->has_arrays);
    EXPECT_EQ(push->block_end, 100);
    EXPECT_EQ(push->used_begin, 32);
    EXPECT_EQ(push->used_end, 92);
    EXPECT_EQ(push->block_words.bits[0], 0x1777f10);
    EXPECT_EQ(push->read_words.bits[0], 0x0777200);
    EXPECT(!reflect_file("flow.frag", NULL)->push_constants.used);
}

TEST(shader_reflection, workgroups_follow_specialization)
{
    const ShaderWorkgroup *plain = &reflect_file("workgroup.comp", NULL)->workgroup;
    EXPECT_EQ(plain->invocations, 32);
    EXPECT_EQ(plain->shared_memory, 2 * 8 * 12 + 4);
    EXPECT_EQ(plain->shared_memory_webgpu, 2 * 8 * 16 + 16);

    const VkSpecializationInfo *larger = specialize(3, (const uint32_t[]){64, 4, VK_TRUE});
    const ShaderWorkgroup *workgroup = &reflect_file("workgroup.comp", larger)->workgroup;
    EXPECT(workgroup->size[0] == 64 && workgroup->size[1] == 4 && workgroup->size[2] == 1);
    EXPECT_EQ(workgroup->shared_memory, 7 * 64 * 12 + 4);

    const VkSpecializationInfo *huge = specialize(1, (const uint32_t[]){0x80000000});
    EXPECT_EQ(reflect_file("workgroup.comp", huge)->workgroup.invocations, SHADER_UNKNOWN - 1);
}

TEST(shader_reflection, only_the_largest_workgroup_block_counts)
{
    EXPECT_EQ(reflect_file("explicit_layout.comp", NULL)->workgroup.shared_memory, 28);
}

TEST(shader_reflection, a_sign_override_is_noted)
{
    const ShaderCode *code = code_of(assemble(
        COMPUTE_HEADER
        "OpDecorate %variable DescriptorSet 0\n OpDecorate %variable Binding 0\n" COMPUTE_TYPES
        "%image = OpTypeImage %uint 1D 0 0 0 2 R32ui\n"
        "%pointer = OpTypePointer UniformConstant %image\n %zero = OpConstant %uint 0\n"
        "%variable = OpVariable %pointer UniformConstant\n" COMPUTE_MAIN(
            "%loaded = OpLoad %image %variable\n"
            "OpImageWrite %loaded %zero %zero !0x1000\n")));
    EXPECT(reflection_of(code, NULL)->descriptors[0].image.sign_overridden);
    EXPECT(!descriptor(reflect_file("descriptors.frag", NULL), "volume")->image.sign_overridden);
}

TEST(shader_reflection, entries_outside_the_data_are_ignored)
{
    VkSpecializationMapEntry entry = {.constantID = 0, .offset = UINT32_MAX, .size = 4};
    VkSpecializationInfo info = {1, &entry, 4, &(uint32_t){64}};
    EXPECT_EQ(reflect_file("workgroup.comp", &info)->workgroup.size[0], 8);
}

static uint32_t evaluated(const char *operation)
{
    const char *text = test_format(
        "%s %%seven = OpSpecConstant %%int 7\n %%two = OpConstant %%int 2\n"
        "%%minus = OpConstant %%int -7\n %%zero = OpConstant %%int 0\n"
        "%%signed = OpSpecConstantOp %%bool SLessThan %%minus %%two\n"
        "%%unsigned = OpSpecConstantOp %%bool ULessThan %%minus %%two\n"
        "%%x = OpSpecConstantOp %%int %s\n %%size = OpSpecConstantComposite %%int %%x %%x %%x\n %s",
        COMPUTE_HEADER "OpDecorate %size BuiltIn WorkgroupSize\n" COMPUTE_TYPES, operation,
        COMPUTE_MAIN(""));
    return reflection_of(code_of(assemble(text)), NULL)->workgroup.size[0];
}

TEST(shader_reflection, constant_operations_are_evaluated_or_unknown)
{
    EXPECT_EQ(evaluated("SDiv %minus %two"), (uint32_t)-3);
    EXPECT_EQ(evaluated("UDiv %minus %two"), 0x7ffffffc);
    EXPECT_EQ(evaluated("SMod %seven %two"), 1);
    EXPECT_EQ(evaluated("ShiftRightArithmetic %minus %two"), (uint32_t)-2);
    EXPECT_EQ(evaluated("ShiftLeftLogical %seven %two"), 28);
    EXPECT_EQ(evaluated("SNegate %minus"), 7);
    EXPECT_EQ(evaluated("Select %signed %seven %two"), 7);
    EXPECT_EQ(evaluated("Select %unsigned %seven %two"), 2);
    EXPECT_EQ(evaluated("SDiv %seven %zero"), SHADER_UNKNOWN);
    EXPECT_EQ(evaluated("ShiftLeftLogical %seven %minus"), SHADER_UNKNOWN);
    EXPECT_EQ(evaluated("QuantizeToF16 %seven"), SHADER_UNKNOWN);
}

TEST(shader_reflection, what_wgsl_lacks_is_named)
{
    const ShaderReflection *reflection = reflect_file("beyond_wgsl.frag", NULL);
    EXPECT_STREQ(reflection->wgsl_lacks.type, "16-bit integers");
    EXPECT_STREQ(reflection->wgsl_lacks.atomic, "atomics on images");
    EXPECT_STREQ(reflection->wgsl_lacks.builtin, "the built-in PointCoord");
    EXPECT_STREQ(reflection->wgsl_lacks.operation, "InterpolateAt functions");
    EXPECT_EQ(reflection->webgpu_needs, SHADER_NEEDS_F16 | SHADER_NEEDS_DUAL_SOURCE_BLENDING |
                                            SHADER_NEEDS_SUBGROUPS | SHADER_NEEDS_PRIMITIVE_INDEX);

    const ShaderWgslGaps *none = &reflect_file("descriptors.frag", NULL)->wgsl_lacks;
    EXPECT(!none->type && !none->atomic && !none->builtin && !none->operation);
}

TEST(shader_reflection, decorations_come_through_groups)
{
    const ShaderCode *code = code_of(
        assemble(COMPUTE_HEADER
                 "OpDecorate %group DescriptorSet 2\n %group = OpDecorationGroup\n"
                 "OpGroupDecorate %group %variable\n OpDecorate %variable Binding 5\n" COMPUTE_TYPES
                 "%sampler = OpTypeSampler\n"
                 "%pointer = OpTypePointer UniformConstant %sampler\n"
                 "%variable = OpVariable %pointer UniformConstant\n" COMPUTE_MAIN(
                     "%value = OpLoad %sampler %variable\n")));
    const ShaderReflection *reflection = reflection_of(code, NULL);
    ASSERT_EQ(reflection->descriptor_count, 1);
    EXPECT(reflection->descriptors[0].set == 2 && reflection->descriptors[0].binding == 5);
}

// Each function passes a buffer twice to the next, and the last calls the first: 2^200 paths.
TEST(shader_reflection, an_exploding_and_recursive_call_tree_ends)
{
    enum {
        DEPTH = 200,
        ROOM = 1 << 16,
    };
    Text text = text_in(test_allocate(ROOM), ROOM);
    text_add(&text, COMPUTE_HEADER
             "OpDecorate %buffer DescriptorSet 0\n OpDecorate %buffer Binding 0\n" COMPUTE_TYPES
             "%block = OpTypeStruct %uint\n %pointer = OpTypePointer Uniform %block\n"
             "%taking = OpTypeFunction %void %pointer\n %buffer = OpVariable %pointer "
             "Uniform\n" COMPUTE_MAIN("%call = OpFunctionCall %void %f0 %buffer\n"));
    for (int i = 0; i < DEPTH; i++) {
        text_addf(&text, "%%f%d = OpFunction %%void None %%taking\n", i);
        text_addf(&text, "%%p%d = OpFunctionParameter %%pointer\n %%l%d = OpLabel\n", i, i);
        for (int call = 0; call < 2; call++)
            text_addf(&text, "%%c%d_%d = OpFunctionCall %%void %%f%d %%p%d\n", i, call,
                      (i + 1) % DEPTH, i);
        text_add(&text, "OpReturn\n OpFunctionEnd\n");
    }
    const ShaderCode *code = code_of(assemble(text.chars));
    EXPECT_EQ(code->verdict, SHADER_INVALID);
    const ShaderReflection *reflection = reflection_of(code, NULL);
    ASSERT_EQ(reflection->descriptor_count, 1);
    EXPECT_EQ(reflection->descriptors[0].access, SHADER_ACCESS_UNTRACKED);
}

TEST(shader_reflection, an_endless_interface_is_incomplete)
{
    const ShaderCode *code = code_of(assemble(
        "OpCapability Shader\n OpMemoryModel Logical GLSL450\n"
        "OpEntryPoint Vertex %main \"main\" %input\n OpDecorate %input Location 0\n" COMPUTE_TYPES
        "%many = OpConstant %uint 5000\n %array = OpTypeArray %uint %many\n"
        "%pointer = OpTypePointer Input %array\n %input = OpVariable %pointer Input\n" COMPUTE_MAIN(
            "")));
    EXPECT(!reflection_of(code, NULL)->inputs.complete);
}
