// The error scopes of one device: a stack for each thread.
#pragma once

#include "rules/rules.h"

#include <stdbool.h>
#include <vkscope/vk_ext_error_scope.h>

typedef struct ScopeStack ScopeStack;

// Zeroed, it is empty.
typedef struct {
    ScopeStack *stacks;
} Scopes;

void scopes_finish(Scopes *scopes);

// All of these act on the calling thread's stack. Only a thread's first push takes a lock.
VkResult scopes_push(Scopes *scopes, VkErrorTypeEXT filter);
// Returns false if the stack is empty. `error` may be NULL.
bool scopes_pop(Scopes *scopes, VkErrorInfoEXT *error);
bool scopes_would_capture(const Scopes *scopes, VkErrorTypeEXT type);
// Returns false if no open scope has this type.
bool scopes_capture(Scopes *scopes, VkErrorTypeEXT type, RuleId rule, const char *message);

void error_info_set(VkErrorInfoEXT *error, VkErrorTypeEXT type, const char *rule,
                    const char *message);
