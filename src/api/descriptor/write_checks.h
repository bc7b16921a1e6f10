// The rules of one write, whether it comes in a VkWriteDescriptorSet or through a template, and
// whether it goes to a set or is pushed.
#pragma once

#include "api/descriptor/descriptors.h"
#include "core/check.h"

// The first binding of a span that fits, or NULL, which ends the check. `side` is "dst" or "src".
const LayoutBinding *check_span(Check *c, RuleId rule, const Descriptors *descriptors,
                                const DescriptorSpan *span, const char *side);
// The same, for a write, whose type must suit the binding.
const LayoutBinding *check_write_target(Check *c, const Descriptors *descriptors,
                                        const DescriptorWrite *write);
// A span of no descriptors may name an empty binding, but must still start within the set.
Outcome check_empty_span(Check *c, RuleId rule, const Descriptors *descriptors,
                         const DescriptorSpan *span, const char *side);

// These look only at the layout and the count of `descriptors`.
Outcome check_whole_words(Check *c, const DescriptorWrite *write);
Outcome check_write(Check *c, const Descriptors *descriptors, const VkWriteDescriptorSet *given);
Outcome check_template_data(Check *c, const Descriptors *descriptors,
                            const DescriptorUpdateTemplate *update, const void *data);

// Stands for a set of this layout at its largest.
static inline Descriptors shape_of(const SetLayout *layout)
{
    return (Descriptors){.layout = layout, .count = layout->descriptor_count};
}
