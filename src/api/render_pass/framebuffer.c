#include "api/render_pass/framebuffer.h"

#include "core/device.h"
#include "registry/structures.h"

#include <stdlib.h>

static PromisedView *copy_promises(const VkFramebufferAttachmentImageInfo *images, uint32_t count)
{
    size_t size = count * sizeof(PromisedView);
    for (uint32_t i = 0; i < count; i++)
        size += images[i].viewFormatCount * sizeof(VkFormat);
    PromisedView *promised = malloc(size);
    if (!promised)
        return NULL;
    VkFormat *listed = (VkFormat *)(promised + count);
    for (uint32_t i = 0; i < count; i++) {
        const VkFramebufferAttachmentImageInfo *image = &images[i];
        promised[i] =
            (PromisedView){image->flags,      image->usage,           {image->width, image->height},
                           image->layerCount, image->viewFormatCount, listed};
        for (uint32_t j = 0; j < image->viewFormatCount; j++)
            *listed++ = image->pViewFormats[j];
    }
    return promised;
}

bool framebuffer_init(Framebuffer *framebuffer, Device *device, const VkFramebufferCreateInfo *info)
{
    framebuffer->compatibility = FIND(device, RenderPass, info->renderPass)->plan->compatibility;
    framebuffer->size = (VkExtent2D){info->width, info->height};
    framebuffer->layers = info->layers;
    framebuffer->imageless = info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT;
    if (framebuffer->imageless) {
        const VkFramebufferAttachmentsCreateInfo *images =
            CHAINED(info, VkFramebufferAttachmentsCreateInfo);
        framebuffer->view_count = images ? images->attachmentImageInfoCount : 0;
        if (framebuffer->view_count)
            framebuffer->promised =
                copy_promises(images->pAttachmentImageInfos, framebuffer->view_count);
        return framebuffer->promised || !framebuffer->view_count;
    }
    if (info->attachmentCount == 0)
        return true;
    framebuffer->views = calloc(info->attachmentCount, sizeof(Ref));
    if (!framebuffer->views)
        return false;
    framebuffer->view_count = info->attachmentCount;
    for (uint32_t i = 0; i < info->attachmentCount; i++)
        framebuffer->views[i] = REF(FIND(device, ImageView, info->pAttachments[i]));
    return true;
}

static bool framebuffer_view(const Object *object, uint32_t index, Ref *view)
{
    const Framebuffer *framebuffer = (const Framebuffer *)object;
    bool exists = framebuffer->views && index < framebuffer->view_count;
    *view = exists ? framebuffer->views[index] : NO_REF;
    return exists;
}

static void finish_framebuffer(Device *device, Object *object)
{
    free(((Framebuffer *)object)->views);
    free(((Framebuffer *)object)->promised);
}

OBJECT_CLASS(Framebuffer, .finish = finish_framebuffer, .part = framebuffer_view);
