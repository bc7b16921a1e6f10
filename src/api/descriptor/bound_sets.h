// How binds and pushes change a command buffer's Bindings. Each function that returns a bool or a
// pointer fails only when memory runs out.
#pragma once

#include "api/descriptor/bindings.h"
#include "api/descriptor/descriptor_set.h"
#include "core/command_buffer.h"

// vkCmdBindDescriptorSets, or its `2` form.
typedef struct {
    uint32_t first;
    uint32_t count;
    const VkDescriptorSet *handles;
    uint32_t offset_count;
    const uint32_t *offsets;
} SetBind;

// The records behind its handles. A set is NULL where the handle is.
typedef struct {
    const LayoutContents *layout;
    DescriptorSet *sets[SET_LIMIT];
    uint32_t first_uses[SET_LIMIT]; // as in BoundSet, or NOT_BOUND_YET in this recording
} FoundSets;

#define NOT_BOUND_YET UINT32_MAX

bool bindings_bind(CommandBuffer *commands, BindPoint point, const SetBind *bind,
                   const FoundSets *found);
// Whether a draw or dispatch of this recording has used the set with this detail.
ALWAYS_INLINE bool bindings_were_needed(const CommandBuffer *commands, const BoundSet *bound,
                                        uint32_t detail)
{
    const Use *first = &commands->uses.items[bound->first_use];
    return LIKELY(first->detail == detail) ||
           (first->detail && use_set_find(&commands->uses, first, detail));
}

// Notes that a draw or dispatch uses the sets in the mask.
bool bindings_note_needed(CommandBuffer *commands, BindPoint point, const PipelineNeeds *needs,
                          bool runs, uint32_t sets);

// Lists a set in the usage scope, if a pass can write what it holds. `needs` is NULL for a bind.
ALWAYS_INLINE bool scope_add_set(CommandBuffer *commands, const DescriptorSet *set,
                                 const SetNeeds *needs)
{
    return LIKELY(!set || !set_holds_writable(set)) ||
           use_set_add_to_scope(&commands->uses, REF(set),
                                needs ? set_use_detail(needs, false) : 0);
}

// Makes a set number hold pushed descriptors, and gives them to be written.
bool bindings_push_set(CommandBuffer *commands, BindPoint point, const LayoutContents *layout,
                       uint32_t set, Descriptors *pushed);
bool bindings_push_constants(CommandBuffer *commands, const PushRanges *ranges,
                             VkShaderStageFlags stages, uint32_t offset, uint32_t size);

// The descriptors at a set number, if they are known and have the layout that `needs` expects.
bool bindings_descriptors(const BindPointState *state, const PipelineNeeds *needs, uint32_t set,
                          Descriptors *descriptors);
