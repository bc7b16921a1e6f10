// Each part of a render pass that counts is written as a run of words and interned. What is left
// out can only make two passes seem compatible, never the reverse.
#include "api/render_pass/pass_compatibility.h"

#include "core/device.h"
#include "registry/structures.h"
#include "util/vector.h"

typedef struct {
    const VkRenderPassCreateInfo2 *info;
    VECTOR(uint64_t) words;
    bool failed;
} Writer;

static void put(Writer *writer, uint64_t word)
{
    writer->failed |= !VECTOR_PUSH(&writer->words, word);
}

// Unused references write nothing, so arrays of different lengths compare as the rule wants.
static void put_references(Writer *writer, AttachmentRole role,
                           const VkAttachmentReference2 *references, uint32_t count)
{
    for (uint32_t i = 0; references && i < count; i++) {
        if (references[i].attachment == VK_ATTACHMENT_UNUSED)
            continue;
        const VkAttachmentDescription2 *attachment =
            &writer->info->pAttachments[references[i].attachment];
        put(writer, (uint64_t)i << 32 | role);
        put(writer, (uint64_t)attachment->samples << 32 | (uint32_t)attachment->format);
    }
}

static void write_subpass_count(Writer *writer)
{
    put(writer, writer->info->subpassCount);
}

static void write_attachments(Writer *writer)
{
    for (uint32_t i = 0; i < writer->info->subpassCount; i++) {
        const VkSubpassDescription2 *subpass = &writer->info->pSubpasses[i];
        put(writer, ROLE_COUNT);
        put_references(writer, ROLE_COLOR, subpass->pColorAttachments,
                       subpass->colorAttachmentCount);
        put_references(writer, ROLE_DEPTH, subpass->pDepthStencilAttachment, 1);
        put_references(writer, ROLE_INPUT, subpass->pInputAttachments,
                       subpass->inputAttachmentCount);
    }
}

static void write_resolves(Writer *writer)
{
    if (writer->info->subpassCount == 1)
        return;
    for (uint32_t i = 0; i < writer->info->subpassCount; i++) {
        const VkSubpassDescription2 *subpass = &writer->info->pSubpasses[i];
        const VkSubpassDescriptionDepthStencilResolve *depth =
            CHAINED(subpass, VkSubpassDescriptionDepthStencilResolve);
        put(writer, ROLE_COUNT);
        put_references(writer, ROLE_COLOR_RESOLVE, subpass->pResolveAttachments,
                       subpass->colorAttachmentCount);
        put_references(writer, ROLE_DEPTH_RESOLVE,
                       depth ? depth->pDepthStencilResolveAttachment : NULL, 1);
    }
}

static void write_view_masks(Writer *writer)
{
    for (uint32_t i = 0; i < writer->info->subpassCount; i++)
        put(writer, writer->info->pSubpasses[i].viewMask);
}

static void write_flags(Writer *writer)
{
    put(writer, writer->info->flags);
    for (uint32_t i = 0; i < writer->info->subpassCount; i++)
        put(writer, writer->info->pSubpasses[i].flags);
}

static void write_dependencies(Writer *writer)
{
    for (uint32_t i = 0; i < writer->info->dependencyCount; i++) {
        const VkSubpassDependency2 *dependency = &writer->info->pDependencies[i];
        DependencyMasks masks = dependency_masks(dependency);
        put(writer, (uint64_t)dependency->srcSubpass << 32 | dependency->dstSubpass);
        put(writer, masks.flags);
        put(writer, masks.source);
        put(writer, masks.destination);
        put(writer, masks.source_accesses);
        put(writer, masks.destination_accesses);
    }
}

static const struct {
    const char *name;
    void (*write)(Writer *writer);
} parts[] = {
    {"number of subpasses", write_subpass_count},
    {"attachments' formats or sample counts", write_attachments},
    {"resolve attachments", write_resolves},
    {"view masks", write_view_masks},
    {"flags", write_flags},
    {"subpass dependencies", write_dependencies},
};

struct PassCompatibility {
    const void *parts[COUNT_OF(parts)];
};

const PassCompatibility *pass_compatibility(Device *device, const VkRenderPassCreateInfo2 *info)
{
    PassCompatibility compatibility = {0};
    Writer writer = {.info = info};
    for (size_t i = 0; i < COUNT_OF(parts) && !writer.failed; i++) {
        writer.words.count = 0;
        parts[i].write(&writer);
        if (writer.words.count == 0)
            continue;
        compatibility.parts[i] =
            intern(&device->interner, writer.words.items, writer.words.count * sizeof(uint64_t));
        writer.failed |= !compatibility.parts[i];
    }
    VECTOR_FINISH(&writer.words);
    return writer.failed ? NULL : intern(&device->interner, &compatibility, sizeof compatibility);
}

const char *pass_compatibility_difference(const PassCompatibility *a, const PassCompatibility *b)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(parts) && a->parts[i] == b->parts[i])
        i++;
    return parts[i].name;
}
