#include "support/rule.h"
#include "support/stages.h"

#define LIBRARIES "VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library"
#define STORAGE_BUFFER .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER

static Spirv shortened(const char *name, size_t bytes)
{
    Spirv spirv = load_spirv(name);
    spirv.size -= bytes;
    return spirv;
}

static void try_chained_code(Test *t, Spirv spirv)
{
    VkShaderModuleCreateInfo code = {STYPE(SHADER_MODULE_CREATE_INFO), .codeSize = spirv.size,
                                     .pCode = spirv.code};
    try_compute_stage(t, .no_module = true, .stage.pNext = &code);
}

RULE_TEST(shader, code_size, .message = "whole number")
{
    create_shader_module(t, shortened("stage/empty.comp", wrong ? 1 : 0));
}

RULE_VARIANT(shader, code_size, source_text, .message = "is text",
             .blocked = "vkCreateShaderModule")
{
    _Alignas(uint32_t) static const char source[] = "#version 450\nvoid main() {}";
    create_shader_module(t, wrong ? (Spirv){(const void *)source, sizeof(source)}
                                  : load_spirv("stage/empty.comp"));
}

RULE_VARIANT(shader, code_size, glsl_extension, .extensions = wrong ? NULL : "VK_NV_glsl_shader",
             .test_driver = true)
{
    _Alignas(uint32_t) static const char source[] = "#version 450\nvoid main() {}\n";
    VkShaderModule module = create_shader_module(t, (Spirv){(const void *)source, sizeof(source)});
    EXPECT_EQ(module == VK_NULL_HANDLE, t->refusing);
}

RULE_TEST(shader, valid_spirv)
{
    create_shader_module(t, shortened("stage/empty.comp", wrong ? 4 : 0));
}

RULE_VARIANT(shader, valid_spirv, block_layout, .disable = wrong ? "scalarBlockLayout" : NULL)
{
    make_shader(t, "reflection/scalar_layout.comp");
}

RULE_VARIANT(shader, valid_spirv, version,
             .api_version = wrong ? VK_API_VERSION_1_0 : VK_API_VERSION_1_1)
{
    make_shader(t, "stage/subgroup_sum.comp");
}

RULE_VARIANT(shader, valid_spirv, specialized, .message = "once specialized")
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(1, 1, 1, wrong ? 0 : 1));
}

RULE_VARIANT(shader, valid_spirv, chained, .extensions = LIBRARIES, .test_driver = true)
{
    try_chained_code(t, shortened("stage/empty.comp", wrong ? 4 : 0));
}

RULE_TEST(shader, capability_enabled, .disable = wrong ? "shaderFloat64" : NULL,
          .message = "Float64, which needs the shaderFloat64 feature")
{
    make_shader(t, "stage/doubles.comp");
}

static void without_clusters(TestDriverConfig *config)
{
    config->properties11.subgroupSupportedOperations &= ~VK_SUBGROUP_FEATURE_CLUSTERED_BIT;
}

RULE_VARIANT(shader, capability_enabled, property, .configure = without_clusters)
{
    make_shader(t, wrong ? "stage/subgroup_cluster.comp" : "stage/subgroup_sum.comp");
}

RULE_VARIANT(shader, capability_enabled, extension, .test_driver = true,
             .extensions = wrong ? NULL : "VK_KHR_shader_non_semantic_info",
             .api_version = VK_API_VERSION_1_2, .message = "SPV_KHR_non_semantic_info")
{
    make_shader(t, "stage/prints.comp");
}

RULE_VARIANT(
    shader, capability_enabled, layer_by_features, .disable = wrong ? "shaderOutputLayer" : NULL,
    .tolerate =
        "VUID-VkShaderModuleCreateInfo-pCode-01091,VUID-VkShaderModuleCreateInfo-pCode-08740",
    .because = "Vulkan 1.2 calls the two features equivalent to the extension")
{
    make_shader(t, "stage/layer.vert");
}

RULE_VARIANT(shader, capability_enabled, later_revision, .test_driver = true, .no_khronos = true,
             .extensions = wrong ? NULL : "VK_EXT_conservative_rasterization")
{
    make_shader(t, "stage/fully_covered.frag");
}

RULE_VARIANT(shader, capability_enabled, unknown, .message = "60000")
{
    Spirv spirv = load_spirv("stage/empty.comp");
    if (wrong)
        ((uint32_t *)spirv.code)[6] = 60000;
    create_shader_module(t, spirv);
}

RULE_TEST(shader, module_present)
{
    try_compute_stage(t, .no_module = wrong);
}

RULE_VARIANT(shader, module_present, chained, .extensions = wrong ? NULL : LIBRARIES,
             .test_driver = true)
{
    try_chained_code(t, load_spirv("stage/empty.comp"));
}

RULE_VARIANT(shader, module_present, identifier, .extensions = "VK_EXT_shader_module_identifier",
             .test_driver = true)
{
    VkPipelineShaderStageModuleIdentifierCreateInfoEXT identifier = {
        STYPE(PIPELINE_SHADER_STAGE_MODULE_IDENTIFIER_CREATE_INFO_EXT),
        .identifierSize = wrong ? 0 : 4, .pIdentifier = (const uint8_t *)"name"};
    try_compute_stage(t, .no_module = true, .stage.pNext = &identifier,
                      .flags = VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT);
}

#ifdef VK_KHR_pipeline_binary
DEVICE_TEST(shader, binaries_replace_a_destroyed_module, .test_driver = true, .no_khronos = true,
            .extensions = "VK_KHR_pipeline_binary,VK_KHR_maintenance5")
{
    VkShaderModule module = make_shader(t, "stage/empty.comp");
    vkDestroyShaderModule(t->device, module, NULL);
    VkPipelineBinaryKHR binary = (VkPipelineBinaryKHR)(uintptr_t)8;
    for (uint32_t count = 0; count <= 1; count++) {
        VkPipelineBinaryInfoKHR binaries = {STYPE(PIPELINE_BINARY_INFO_KHR), NULL, count, &binary};
        try_compute_stage(t, .stage.module = module, .next = &binaries);
        EXPECT_UNCAPTURED(t, count ? "" : "device.handle-alive");
    }
}
#endif

RULE_TEST(shader, entry_point, .message = "\"mian\"")
{
    try_compute_stage(t, .stage.pName = wrong ? "mian" : "main");
}

RULE_VARIANT(shader, entry_point, of_another_stage, .message = "(vertex)")
{
    try_compute_stage(t, wrong ? "plain.vert" : "empty.comp");
}

RULE_TEST(shader, layout_present)
{
    try_compute_stage(t, .no_layout = wrong);
}

RULE_VARIANT(shader, layout_present, graphics)
{
    try_graphics_stages(t, .no_layout = wrong);
}

// The shader also declares binding 7, which it does not use.
RULE_TEST(shader, binding_in_layout)
{
    try_compute_stage(t, "buffer_atomic.comp", .bindings = {{wrong ? 1 : 0, STORAGE_BUFFER}});
}

RULE_VARIANT(shader, binding_in_layout, set)
{
    try_compute_stage(t, "buffer_atomic.comp", .bindings = {{STORAGE_BUFFER}}, .no_set = wrong);
}

RULE_VARIANT(shader, binding_in_layout, visibility)
{
    VkShaderStageFlags stages = wrong ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT;
    try_graphics_stages(t, .fragment = "reads.frag",
                        .bindings = {{STORAGE_BUFFER, .stageFlags = stages}});
}

RULE_VARIANT(shader, binding_in_layout, elements)
{
    try_compute_stage(t, "two_buffers.comp", .bindings = {{STORAGE_BUFFER, wrong ? 1 : 2}});
}

RULE_VARIANT(shader, binding_in_layout, runtime_array, .test_driver = true)
{
    try_compute_stage(t, wrong ? "two_buffers.comp" : "runtime_array.comp",
                      .bindings = {{STORAGE_BUFFER, 1}});
}

RULE_TEST(shader, binding_type)
{
    VkDescriptorType type =
        wrong ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
    try_compute_stage(t, "buffer_atomic.comp", .bindings = {{0, type}});
}

RULE_VARIANT(shader, binding_type, image_of_a_combined_sampler)
{
    VkDescriptorType type =
        wrong ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    try_compute_stage(t, "separate_image.comp", .bindings = {{0, type}});
}

RULE_VARIANT(shader, binding_type, inline_block)
{
    try_compute_stage(t, wrong ? "buffer_atomic.comp" : "uniform.comp",
                      .bindings = {{0, VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK, 4}});
}

RULE_VARIANT(shader, binding_type, mutable, .test_driver = true,
             .extensions = "VK_EXT_mutable_descriptor_type")
{
    VkMutableDescriptorTypeListEXT list = {1,
                                           &(VkDescriptorType){VK_DESCRIPTOR_TYPE_STORAGE_BUFFER}};
    VkMutableDescriptorTypeCreateInfoEXT lists = {STYPE(MUTABLE_DESCRIPTOR_TYPE_CREATE_INFO_EXT),
                                                  NULL, 1, &list};
    VkDescriptorType type =
        wrong ? VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE : VK_DESCRIPTOR_TYPE_MUTABLE_EXT;
    try_compute_stage(t, "buffer_atomic.comp", .bindings = {{0, type}},
                      .set_layout_next = wrong ? NULL : &lists);
}

static void with_four_resources(TestDriverConfig *config)
{
    config->properties.limits.maxPerStageResources = 4;
}

RULE_TEST(shader, stage_resources, .configure = with_four_resources)
{
    VkShaderStageFlags stages = wrong ? VK_SHADER_STAGE_COMPUTE_BIT : VK_SHADER_STAGE_VERTEX_BIT;
    try_compute_stage(t, .bindings = {{STORAGE_BUFFER, 4}, {1, STORAGE_BUFFER, 1, stages}});
}

RULE_VARIANT(shader, stage_resources, attachments, .configure = with_four_resources)
{
    try_graphics_stages(t, .bindings = {{STORAGE_BUFFER, wrong ? 4 : 3}});
}

RULE_VARIANT(shader, stage_resources, update_after_bind, .configure = with_four_resources)
{
    try_compute_stage(t, .bindings = {{STORAGE_BUFFER, 5}},
                      .set_layout_flags =
                          wrong ? 0 : VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT);
}

RULE_TEST(shader, push_constants_in_layout, .message = "4..7")
{
    try_compute_stage(t, "push_member.comp",
                      .push = {VK_SHADER_STAGE_COMPUTE_BIT, 0, wrong ? 4 : 12});
}

RULE_VARIANT(shader, push_constants_in_layout, stage)
{
    try_compute_stage(
        t, "push_member.comp",
        .push = {wrong ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_COMPUTE_BIT, 0, 12});
}

static void try_entries(Test *t, VkSpecializationMapEntry first, VkSpecializationMapEntry second)
{
    VkSpecializationInfo info = {2, (VkSpecializationMapEntry[]){first, second}, 8,
                                 (const uint32_t[]){1, 1}};
    try_compute_stage(t, "sized.comp", .stage.pSpecializationInfo = &info);
}

RULE_TEST(shader, specialization_range)
{
    try_entries(t, (VkSpecializationMapEntry){0, 0, 4},
                (VkSpecializationMapEntry){1, wrong ? 5 : 4, 4});
}

RULE_VARIANT(shader, specialization_range, wrapping)
{
    try_entries(t, (VkSpecializationMapEntry){0, 0, 4},
                (VkSpecializationMapEntry){9, 4, wrong ? SIZE_MAX : 4});
}

RULE_VARIANT(shader, specialization_range, repeated_id)
{
    try_entries(t, (VkSpecializationMapEntry){1, 0, 4},
                (VkSpecializationMapEntry){wrong ? 1 : 0, 4, 4});
}

RULE_TEST(shader, specialization_size)
{
    try_entries(t, (VkSpecializationMapEntry){0, 0, 4},
                (VkSpecializationMapEntry){wrong ? 1 : 9, 4, 1});
}

RULE_TEST(shader, stores_feature, .disable = "fragmentStoresAndAtomics")
{
    try_graphics_stages(t, .fragment = wrong ? "writes.frag" : "reads.frag",
                        .bindings = {{STORAGE_BUFFER}});
}

RULE_VARIANT(shader, stores_feature, vertex,
             .disable = wrong ? "vertexPipelineStoresAndAtomics" : NULL)
{
    try_graphics_stages(t, "writes.vert", .bindings = {{STORAGE_BUFFER}});
}

RULE_TEST(shader, webgpu_feature, .settings = wrong ? NULL : "features=shader-f16")
{
    make_shader(t, "stage/halves.comp");
}

RULE_VARIANT(shader, webgpu_feature, subgroups, .settings = wrong ? NULL : "features=subgroups")
{
    make_shader(t, "stage/subgroup_sum.comp");
}

RULE_TEST(shader, types_webgpu, .message = "64-bit floats")
{
    make_shader(t, wrong ? "stage/doubles.comp" : "stage/floats.comp");
}

RULE_VARIANT(shader, types_webgpu, chained, .extensions = LIBRARIES, .test_driver = true)
{
    try_chained_code(t, load_spirv(wrong ? "stage/doubles.comp" : "stage/floats.comp"));
}

RULE_VARIANT(shader, types_webgpu, late_entry_point, .message = "\"wide\"")
{
    try_compute_stage(t, "many_entry_points.spvasm", .stage.pName = wrong ? "wide" : "plain16");
}

RULE_TEST(shader, atomics_webgpu, .message = "atomics on images")
{
    make_shader(t, wrong ? "stage/image_atomic.comp" : "stage/buffer_atomic.comp");
}

RULE_TEST(shader, builtins_webgpu, .message = "PointSize")
{
    make_shader(t, wrong ? "stage/large_points.vert" : "stage/plain.vert");
}

RULE_TEST(shader, operations_webgpu, .extensions = "VK_KHR_shader_clock", .message = "clocks")
{
    make_shader(t, wrong ? "stage/clock.comp" : "stage/floats.comp");
}

RULE_VARIANT(shader, operations_webgpu, clusters, .test_driver = true, .message = "clustered")
{
    make_shader(t, wrong ? "stage/subgroup_cluster.comp" : "stage/subgroup_sum.comp");
}

RULE_TEST(shader, push_constants_no_arrays)
{
    make_shader(t, wrong ? "stage/push_array.comp" : "stage/push_member.comp");
}

RULE_TEST(shader, binding_not_aliased)
{
    try_compute_stage(t, wrong ? "aliased.comp" : "buffer_atomic.comp",
                      .bindings = {{STORAGE_BUFFER}});
}

RULE_VARIANT(shader, binding_not_aliased, between_stages)
{
    try_graphics_stages(t, "samples.vert", wrong ? "samples_3d.frag" : "samples_2d.frag",
                        .bindings = {{0, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE}});
}

RULE_VARIANT(shader, binding_not_aliased, access)
{
    try_graphics_stages(t, "reads.vert", wrong ? "writes.frag" : "reads.frag",
                        .bindings = {{STORAGE_BUFFER}});
}

RULE_TEST(shader, specialization_known)
{
    try_entries(t, (VkSpecializationMapEntry){0, 0, 4},
                (VkSpecializationMapEntry){wrong ? 9 : 1, 4, 4});
}

RULE_TEST(shader, vertex_read_only)
{
    try_graphics_stages(t, wrong ? "writes.vert" : "reads.vert", .bindings = {{STORAGE_BUFFER}});
}

RULE_VARIANT(shader, vertex_read_only, written_by_fragment)
{
    VkShaderStageFlags stages =
        VK_SHADER_STAGE_FRAGMENT_BIT | (wrong ? VK_SHADER_STAGE_VERTEX_BIT : 0);
    try_graphics_stages(t, .fragment = "writes.frag",
                        .bindings = {{STORAGE_BUFFER, .stageFlags = stages}});
}

static void try_storage_image(Test *t, const char *shader)
{
    try_compute_stage(t, shader, .bindings = {{0, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE}});
}

RULE_TEST(shader, storage_image_access)
{
    try_storage_image(t, wrong ? "update_rgba8.comp" : "write_rgba8.comp");
}

RULE_VARIANT(shader, storage_image_access, tier_2,
             .settings = wrong ? NULL : "features=texture-formats-tier2")
{
    try_storage_image(t, "update_rgba8.comp");
}

RULE_VARIANT(shader, storage_image_access, unknown_format, .test_driver = true)
{
    try_storage_image(t, wrong ? "read_unknown.comp" : "write_unknown.comp");
}
