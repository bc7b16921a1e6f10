// What a pipeline needs from descriptor sets and push constants, worked out at its creation.
// All of it is interned: it lasts as long as the device, and is never freed by its users.
#pragma once

#include "api/descriptor/pipeline_layout.h"
#include "shader/reflection.h"

// One way in which a stage uses some elements of a binding. A binding may have several.
typedef struct {
    const LayoutBinding *binding;
    uint32_t first; // element
    uint32_t count; // a set with a variable count may have fewer
    VkShaderStageFlagBits stage;
    ShaderDescriptorKind kind;
    uint32_t access;     // ShaderAccessBits
    uint32_t block_size; // or SHADER_UNKNOWN
    ShaderImage image;
    bool writable;      // a storage resource that the shader does not declare read-only
    bool compares;      // by a Dref instruction
    bool unconditional; // every invocation of the stage makes this access, to this one element
    bool repeats;       // an earlier use of the set has the same elements and kind
    uint8_t demands;    // ShaderDemandBits
} DescriptorUse;

typedef struct {
    const LayoutBinding *binding;
    uint32_t set;
    uint32_t element;
} DescriptorPlace;

// An image that is read through a sampler.
typedef struct {
    DescriptorPlace image;
    DescriptorPlace sampler;
    VkShaderStageFlagBits stage;
    bool filters; // it is no gather
    bool compares;
    bool unconditional;
    uint8_t demands; // ShaderDemandBits
} SampledPair;

typedef struct {
    uint32_t count;
    SampledPair items[];
} SampledPairs;

typedef struct {
    const SetLayout *layout;
    const SampledPairs *pairs; // those that lie wholly in this set
    uint32_t count;
    DescriptorUse uses[];
} SetNeeds;

typedef struct {
    const LayoutContents *layout; // NULL if it has none, and then it needs nothing
    const SetNeeds *sets[SET_LIMIT];
    uint32_t used_sets;     // a bit for each of `sets` that is not NULL
    uint32_t declared_sets; // those of the layout that have bindings
    uint32_t writable_sets; // those with a writable use
    bool loose;             // each set is compared alone, as with independent sets
    VkShaderStageFlags push_stages;
    ShaderPushWords push_words; // of the used blocks, without padding
    const SampledPairs *pairs;  // those that join two sets
} PipelineNeeds;

typedef struct {
    const LayoutContents *layout; // may be NULL
    const ShaderReflection *const *stages;
    uint32_t stage_count;
    const PipelineNeeds *const *libraries;
    uint32_t library_count;
} NeedsSources;

// NULL stages and libraries are skipped, and so is a variable that the layout lacks.
// Returns NULL when memory runs out.
const PipelineNeeds *pipeline_needs(Device *device, const NeedsSources *sources);
