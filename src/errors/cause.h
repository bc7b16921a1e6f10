// Why something failed: one line, and the line that caused it in turn.
#pragma once

#include "registry/commands.h"
#include "rules/rules.h"

#include <stdatomic.h>
#include <vkscope/vk_ext_error_scope.h>

typedef enum {
    STANDING_ERROR,
    STANDING_LET_THROUGH, // an error too, but the call goes on
    STANDING_WARNING,
} Standing;

typedef struct Cause Cause;
struct Cause {
    atomic_uint references;
    RuleId rule; // the root cause's
    VkErrorTypeEXT type;
    VkResult result; // what the failed call returns under results=vulkan
    CommandId command;
    Cause *deeper;
    Cause *next_warning;
    uint32_t depth;
    Standing standing;
    bool debugger_stopped; // on_error=break has had its turn
    bool has_no_vuid;      // none of its rule's VUIDs need apply
    char tag[512];         // the valid usages that the check covers, as vuid.h describes
    char place[320];       // where in a command buffer, such as ` (command 41), inside "Frame"`
    char text[1280];
};

// These two return NULL when memory runs out.
Cause *cause_create(RuleId rule, CommandId command);
// A validation error that comes of using what `deeper` made invalid.
Cause *cause_create_above(Cause *deeper, CommandId command);
// Stands in for a cause that could not be allocated. It is shared, so it is never written to.
Cause *cause_without_memory(void);

// Moves a leading VUID("...") out of the text.
void cause_take_tag(Cause *cause);

Cause *cause_retain(Cause *cause);
void cause_release(Cause *cause); // takes NULL

// Writes the whole message: a headline, then each cause down to the root.
// `subject` names what the call was made on, and may be empty.
void cause_describe(const Cause *cause, CommandId command, const char *subject,
                    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT]);

// Commands of the layer's own extension, which follow those of vk.xml.
enum {
    COMMAND_PUSH_ERROR_SCOPE = COMMAND_COUNT,
    COMMAND_POP_ERROR_SCOPE,
    COMMAND_SET_UNCAPTURED_ERROR_CALLBACK,
    COMMAND_SET_DEVICE_LOST_CALLBACK,
    COMMAND_GET_DEVICE_LOST_INFO,
    COMMAND_INJECT_ERROR,
    COMMAND_LOSE_DEVICE,
    COMMAND_GET_SHADER_COMPILATION_INFO,
    COMMAND_COUNT_WITH_OWN,
};

const char *command_name(CommandId command);
