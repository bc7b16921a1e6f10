#include "robustness/random/verdicts.h"

#include <ctype.h>
#include <string.h>

// Errors of rules in the table that go by another name, which in 1.3.239 is often no VUID.
static const char *const twins[] = {
    "-parameter", // of a handle, an enum or flags, which the layer guards in every command
    "QueueForwardProgress", "InvalidCommandBuffer-Vk", "BoundResourceFreedMemoryAccess",
    "commandBuffer-02701",  "imageView-01026",         "sampler-01082",
    "bufferView-00936",     "QueryNotReset",           "imageExtent-01274",
};

// The valid usages that ask for the layout that an image is really in.
static const char *const layout_ids[] = {
    "InvalidImageLayout",
    "-09600",
    "-01197",
    "-00344",
    "-00900",
    "-09588",
    "-09592",
    "-09594",
    "-00128",
    "-00133",
    "-00180",
    "-00189",
    "-00221",
    "-00226",
    "-00260",
    "-00262",
    "Layout-00004",
    "-00011",
};

enum {
    LAYOUT_AT_SUBMIT = 9600
};

bool names_a_layout_id(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(layout_ids); i++) {
        if (strstr(text, layout_ids[i]))
            return true;
    }
    return false;
}

bool is_about_image_layout(const Objection *error)
{
    const char *id = error->pMessageIdName;
    return names_a_layout_id(id) || strstr(error->pMessage, "doesn't match actual image layout") ||
           (strstr(id, "VkPresentInfoKHR") && strstr(error->pMessage, "must be in layout")) ||
           (strstr(id, "vkCmdExecuteCommands") && strstr(error->pMessage, "expects layout"));
}

const char *true_id(const Objection *error)
{
    return strstr(error->pMessage, "must be the bitwise OR of the stageMask")
               ? "VUID-vkCmdWaitEvents-srcStageMask-01158"
               : error->pMessageIdName;
}

bool rule_stands_for(RuleId rule, const Objection *error)
{
    // Each release of the Khronos layer has other names for a wrong layout.
    if (is_about_image_layout(error))
        return rules[rule].policy == POLICY_REPORT && names_a_layout_id(rules[rule].vuids);
    // A VUID's twins in other commands and in the `2` forms end in the same number.
    const char *id = true_id(error);
    const char *ending = strrchr(id, '-');
    return ending && rules[rule].rule_class == RULE_CLASS_SAFETY &&
           strstr(rules[rule].vuids, isdigit(ending[1]) ? ending : id);
}

bool layer_should_find(const Objection *error, bool device_is_lost)
{
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        if (strstr(true_id(error), twins[i]))
            return true;
    }
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (rule_stands_for(rule, error) &&
            !(device_is_lost && rules[rule].policy == POLICY_REPORT))
            return true;
    }
    if (device_is_lost)
        return false;
    if (is_about_image_layout(error))
        return some_check_covers(LAYOUT_AT_SUBMIT);
    return some_check_covers(number_of_vuid(true_id(error)));
}

static bool is_named(const Thing *thing, const Objection *error)
{
    for (uint32_t i = 0; i < error->objectCount; i++) {
        if (thing->handle && error->pObjects[i].objectHandle == (uint64_t)thing->handle)
            return true;
    }
    const char *name = test_format(" %p", thing->handle);
    const char *found = strstr(error->pMessage, name);
    return found && !isxdigit(found[strlen(name)]);
}

typedef struct {
    uint32_t named;  // of the objects that an error names, and of the one being made
    uint32_t needed; // of those, and of all that they need
} Quirks;

static Quirks quirks_of(const Program *erring, const Objection *error)
{
    const Thing *end = erring->things + erring->thing_count;
    Quirks quirks = {erring->subject ? erring->subject->quirks : 0};
    ThingSet needs = erring->subject ? erring->subject->needs : (ThingSet){0};
    for (const Thing *thing = erring->things; thing < end; thing++) {
        if (is_named(thing, error)) {
            quirks.named |= thing->quirks;
            unite(&needs, &thing->needs);
        }
    }
    for (const Thing *thing = erring->things; thing < end; thing++)
        quirks.needed |= holds(&needs, thing) ? thing->quirks : 0;
    return quirks;
}

bool is_excused(const Program *erring, const Objection *error)
{
    const char *id = error->pMessageIdName;
    const char *message = error->pMessage;
    Quirks quirks = quirks_of(erring, error);
    // Work behind the gate may run before or after what is submitted later, so the layer does not
    // know the layouts that it finds or leaves. Nor does it ask for those of a shader that may not
    // run.
    if (is_about_image_layout(error))
        return (erring->has_been_gated && !strstr(message, "| vkCmd") &&
                strncmp(message, "vkCmd", 5) != 0) ||
               quirks.named & QUIRK_MAY_NOT_RUN || strstr(message, "Indirect");
    // Only the GPU knows whether a conditional draw reads any vertex or descriptor.
    bool is_about_reads = strstr(id, "-02721") || strstr(id, "-02699") || strstr(id, "-08114");
    if (is_about_reads && quirks.named & QUIRK_CONDITIONAL)
        return true;
    // Pipeline libraries allow a null set layout, and the layer lets one match any set.
    if (strstr(id, "-02697") || strstr(id, "-08600") || strstr(id, "-00358"))
        return quirks.named & QUIRK_NULL_SET;
    // Later versions of Vulkan let dedicated memory be larger than its resource.
    if (strstr(id, "-02964") || strstr(id, "-02965"))
        return strstr(message, "needs to be equal to");
    // The layer holds a wait only against a set that the Khronos layer has seen too.
    if (strstr(message, "must be the bitwise OR of the stageMask"))
        return strstr(message, "instead is VkPipelineStageFlags2(0)");
    // A library of no parts does no harm.
    if (strstr(id, "LibraryCreateInfoEXT-flags-parameter"))
        return strstr(message, "flags is zero");
    // What a sparse image is bound to may change on a queue.
    if (strstr(id, "-01020"))
        return strstr(message, "SPARSE_BINDING_BIT");
    // No VUID asks for a pipeline's layout to be alive when that is bound.
    if (strstr(message, "references deleted object VkPipelineLayout"))
        return true;
    // Only the GPU knows what an indirect draw fetches. The Khronos layer also judges a stride by
    // the second element, which an indexed draw or a single instance need not fetch.
    if (strstr(id, "-02721") || strstr(id, "-10389") || strstr(id, "-10390"))
        return strstr(id, "Indirect") ||
               (strstr(message, "stride") &&
                (quirks.needed & QUIRK_INSTANCE_STRIDE ||
                 (quirks.needed & QUIRK_VERTEX_STRIDE && strstr(id, "Indexed"))));
    // Later versions of Vulkan forbid only another Dim.
    if (strstr(message, "_2D but got") && strstr(message, "of type VK_IMAGE_VIEW_TYPE_2D_ARRAY"))
        return true;
    // Nothing is written without the depth test.
    if (strstr(id, "-06886"))
        return quirks.needed & QUIRK_UNTESTED_DEPTH;
    // The Khronos layer takes a failed vkBindBufferMemory2 for a bind.
    if (strstr(message, "has already been bound"))
        return quirks.named & QUIRK_FAILED_BIND;
    // The test driver has variableMultisampleRate, with which Vulkan ignores that count.
    if (strstr(id, "RenderingInfo-rasterizationSamples-parameter"))
        return quirks.named & QUIRK_IGNORED_SAMPLES;
    // An indirect draw or a fragment shader is not certain to read a view of the wrong kind.
    if (strstr(id, "-07752") || strstr(id, "-07753") ||
        (strstr(id, "-02699") && strstr(message, "requires")))
        return !strstr(id, "vkCmdDispatch-");
    // The shaders use only the first element of an array.
    if (strstr(id, "-02699") || strstr(id, "-08114"))
        return strstr(message, "never been updated") && !strstr(message, " index 0 ") &&
               !strstr(message, " Index 0,");
    // Later versions of Vulkan allow VK_WHOLE_SIZE here.
    if (strstr(id, "pSizes-03358"))
        return strstr(message, "0xffffffffffffffff") || strstr(message, "is VK_WHOLE_SIZE");
    // Behind the gate, a wait that is submitted later may yet come between two signals. And
    // nothing shows when a present has waited.
    if (strstr(id, "QueueForwardProgress") || strstr(id, "pSignalSemaphores-00067") ||
        strstr(id, "semaphore-03868"))
        return (quirks.named & QUIRK_GATED && strstr(message, "previously signaled")) ||
               (quirks.named & QUIRK_OF_DISPLAY && strstr(message, "in use by VkSwapchainKHR"));
    // Behind the gate, a reset that is submitted later may yet come first.
    if (strstr(message, "query not reset"))
        return quirks.named & QUIRK_GATED;
    // Without colour attachments pColorBlendState may be junk, so the layer does not read it.
    if (strstr(id, "renderPass-06055") || strstr(id, "renderPass-07609"))
        return strstr(message, "colorAttachmentCount is zero") ||
               strstr(message, "has colorAttachmentCount of 0");
    // No VUID asks for the layout of a set to be alive, and Vulkan ignores an unused resolve
    // layout.
    if (strstr(message, "created with destroyed") || strstr(id, "resolveImageLayout-parameter"))
        return true;
    // The layer finds what was destroyed during a recording when that ends.
    if (strstr(message, "You are adding vkCmd") ||
        (strstr(id, "commandBuffer-recording") && strstr(message, "was destroyed")))
        return true;
    // The limits count what is "accessible", and a binding without stages is not.
    if (strstr(message, "among all stages"))
        return quirks.needed & QUIRK_STAGELESS;
    // A timeline that rises past a pending signal makes that signal's batch look finished. That the
    // signals run in the wrong order is a mistake that only the GPU knows of.
    if ((strstr(message, "in use") || strstr(message, "before it has completed") ||
         strstr(message, "smaller than the current value")) &&
        quirks.named & QUIRK_RACED)
        return true;
    // An acquire or a present is no submission, and nothing shows when it has ended.
    if (strstr(message, "in use") && quirks.named & QUIRK_OF_DISPLAY)
        return true;
    // What no draw or dispatch reads through a set is not in use.
    bool is_about_lifetime =
        strstr(message, "currently in use") || strstr(id, "InvalidCommandBuffer");
    return is_about_lifetime && quirks.named & QUIRK_MAYBE_UNUSED;
}
