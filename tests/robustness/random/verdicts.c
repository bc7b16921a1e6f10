#include "robustness/random/verdicts.h"

#include "robustness/random/program.h"
#include "rules/rules.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// Errors of rules in the table that go by another name, which in 1.3.239 is often no VUID.
static const char *const twins[] = {
    "-parameter", // of a handle, an enum or flags, which the layer guards in every command
    "QueueForwardProgress", "InvalidCommandBuffer-Vk", "BoundResourceFreedMemoryAccess",
    "commandBuffer-02701",  "imageView-01026",         "sampler-01082",
    "bufferView-00936",     "QueryNotReset",           "imageExtent-01274",
};

static bool is_in_rule_table(const char *id)
{
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        if (strstr(id, twins[i]))
            return true;
    }
    // A VUID's twins in other commands and in the `2` forms end in the same number.
    const char *ending = strrchr(id, '-');
    for (RuleId rule = 0; ending && rules[rule].rule_class == RULE_CLASS_SAFETY; rule++) {
        // A rule that only reports lets its mistake reach the Khronos layer.
        if (rules[rule].policy != POLICY_REPORT &&
            strstr(rules[rule].vuids, isdigit(ending[1]) ? ending : id))
            return true;
    }
    return false;
}

static bool names_a_thing_of_the_display(const char *message)
{
    for (uint32_t i = 0; i < program.thing_count; i++) {
        char name[32];
        int length = snprintf(name, sizeof name, " %p", program.things[i].handle);
        const char *found = strstr(message, name);
        if (program.things[i].of_display && found && !isxdigit(found[length]))
            return true;
    }
    return false;
}

static bool is_excused(const char *id, const char *message)
{
    // Only the GPU knows what an indirect draw fetches. The Khronos layer also judges a stride by
    // the second element, which an indexed draw or a single instance need not fetch.
    if (strstr(id, "-02721"))
        return strstr(id, "Indirect") ||
               (strstr(message, "binding stride") &&
                (program.has_odd_instance_stride ||
                 (program.has_odd_vertex_stride && strstr(id, "Indexed"))));
    // Later versions of Vulkan forbid only another Dim.
    if (strstr(message, "_2D but got") && strstr(message, "of type VK_IMAGE_VIEW_TYPE_2D_ARRAY"))
        return true;
    // Nothing is written without the depth test.
    if (strstr(id, "-06886"))
        return program.has_untested_depth_write;
    // The Khronos layer takes a failed vkBindBufferMemory2 for a bind.
    if (strstr(message, "has already been bound"))
        return program.has_failing_bind;
    // The test driver has variableMultisampleRate, with which Vulkan ignores that count.
    if (strstr(id, "RenderingInfo-rasterizationSamples-parameter"))
        return program.has_ignored_samples;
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
    // Behind the gate, a wait that is submitted later may yet come between two signals.
    if (strstr(id, "QueueForwardProgress") || strstr(id, "pSignalSemaphores-00067") ||
        strstr(id, "semaphore-03868"))
        return program.has_gated_work && strstr(message, "previously signaled");
    // Behind the gate, a reset that is submitted later may yet come first.
    if (strstr(message, "query not reset"))
        return program.has_gated_work;
    // Without colour attachments pColorBlendState may be junk, so the layer does not read it.
    if (strstr(id, "renderPass-06055"))
        return strstr(message, "colorAttachmentCount is zero");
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
        return program.has_stageless_binding;
    // A timeline that rises past a pending signal makes that signal's batch look finished. That the
    // signals run in the wrong order is a mistake that only the GPU knows of.
    if ((strstr(message, "in use") || strstr(message, "before it has completed") ||
         strstr(message, "smaller than the current value")) &&
        program.has_racing_signals)
        return true;
    // An acquire or a present is no submission, and nothing shows when it has ended.
    if (strstr(message, "in use") && names_a_thing_of_the_display(message))
        return true;
    // What no draw or dispatch reads through a set is not in use.
    bool is_about_lifetime =
        strstr(message, "currently in use") || strstr(id, "InvalidCommandBuffer");
    return is_about_lifetime && program.has_idle_set;
}

bool is_about_image_layout(const char *id, const char *message)
{
    return strstr(id, "InvalidImageLayout") ||
           (strstr(id, "VkPresentInfoKHR") && strstr(message, "must be in layout"));
}

bool should_have_been_refused(const char *id, const char *message)
{
    return is_in_rule_table(id) && !is_excused(id, message);
}
