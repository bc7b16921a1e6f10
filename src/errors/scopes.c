#include "errors/scopes.h"

#include "platform/thread.h"
#include "util/text.h"
#include "util/vector.h"

#include <stdatomic.h>
#include <string.h>

typedef struct {
    VkErrorTypeEXT filter;
    uint32_t enclosing; // the depth of the next scope out with this filter, or 0
    RuleId rule;        // RULE_COUNT until it has an error
    char *message;
} Scope;

// A stack is on two lists, its thread's and its device's. Only its thread frees the struct: a
// device that goes first empties it and clears `owner`.
struct ScopeStack {
    _Atomic(Scopes *) owner;
    ScopeStack *next_of_thread;
    ScopeStack *next_of_owner;
    ScopeStack **link_of_owner;
    VECTOR(Scope) open;
    uint32_t innermost[VK_ERROR_TYPE_INTERNAL_EXT + 1]; // a depth for each filter, or 0
};

static Mutex owner_lists = MUTEX_INITIALIZER(LOCK_SCOPES);
static _Thread_local ScopeStack *thread_stacks;

static void disown(ScopeStack *stack)
{
    *stack->link_of_owner = stack->next_of_owner;
    if (stack->next_of_owner)
        stack->next_of_owner->link_of_owner = stack->link_of_owner;
    for (uint32_t i = 0; i < stack->open.count; i++)
        free(stack->open.items[i].message);
    VECTOR_FINISH(&stack->open);
    atomic_store(&stack->owner, NULL);
}

static void free_disowned_stacks(void)
{
    for (ScopeStack **link = &thread_stacks; *link;) {
        ScopeStack *stack = *link;
        if (atomic_load(&stack->owner)) {
            link = &stack->next_of_thread;
        } else {
            *link = stack->next_of_thread;
            free(stack);
        }
    }
}

static void finish_thread(void *unused)
{
    mutex_lock(&owner_lists);
    for (ScopeStack *stack = thread_stacks; stack; stack = stack->next_of_thread) {
        if (atomic_load(&stack->owner))
            disown(stack);
    }
    mutex_unlock(&owner_lists);
    free_disowned_stacks();
}

void scopes_finish(Scopes *scopes)
{
    mutex_lock(&owner_lists);
    while (scopes->stacks)
        disown(scopes->stacks);
    mutex_unlock(&owner_lists);
    free_disowned_stacks();
}

static ScopeStack *find_stack(const Scopes *scopes)
{
    ScopeStack *stack = thread_stacks;
    while (stack && atomic_load_explicit(&stack->owner, memory_order_relaxed) != scopes)
        stack = stack->next_of_thread;
    return stack;
}

static ScopeStack *add_stack(Scopes *scopes)
{
    static ThreadExitHook exit_hook = {.finish = finish_thread};
    free_disowned_stacks();
    ScopeStack *stack = calloc(1, sizeof *stack);
    if (!stack || !thread_exit_hook_set(&exit_hook, &exit_hook)) {
        free(stack);
        return NULL;
    }
    atomic_init(&stack->owner, scopes);
    stack->next_of_thread = thread_stacks;
    thread_stacks = stack;

    mutex_lock(&owner_lists);
    stack->next_of_owner = scopes->stacks;
    stack->link_of_owner = &scopes->stacks;
    if (scopes->stacks)
        scopes->stacks->link_of_owner = &stack->next_of_owner;
    scopes->stacks = stack;
    mutex_unlock(&owner_lists);
    return stack;
}

VkResult scopes_push(Scopes *scopes, VkErrorTypeEXT filter)
{
    ScopeStack *stack = find_stack(scopes);
    if (!stack)
        stack = add_stack(scopes);
    if (!stack)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (stack->open.count == VK_MAX_ERROR_SCOPE_DEPTH_EXT)
        return VK_ERROR_TOO_MANY_OBJECTS;
    if (!VECTOR_PUSH(&stack->open, (Scope){filter, stack->innermost[filter], RULE_COUNT}))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    stack->innermost[filter] = stack->open.count;
    return VK_SUCCESS;
}

void error_info_set(VkErrorInfoEXT *error, VkErrorTypeEXT type, const char *rule,
                    const char *message)
{
    error->type = type;
    Text rule_text = TEXT_IN(error->rule);
    Text message_text = TEXT_IN(error->message);
    if (type != VK_ERROR_TYPE_NONE_EXT) {
        text_add(&rule_text, rule);
        text_add(&message_text, message);
    }
}

bool scopes_pop(Scopes *scopes, VkErrorInfoEXT *error)
{
    if (error)
        error_info_set(error, VK_ERROR_TYPE_NONE_EXT, "", "");
    ScopeStack *stack = find_stack(scopes);
    if (!stack || stack->open.count == 0)
        return false;
    Scope scope = stack->open.items[--stack->open.count];
    stack->innermost[scope.filter] = scope.enclosing;
    if (error && scope.rule != RULE_COUNT) {
        error_info_set(error, scope.filter, rules[scope.rule].id,
                       scope.message ? scope.message : "no memory was left to keep the message");
    }
    free(scope.message);
    return true;
}

bool scopes_would_capture(const Scopes *scopes, VkErrorTypeEXT type)
{
    const ScopeStack *stack = find_stack(scopes);
    return stack && stack->innermost[type];
}

bool scopes_capture(Scopes *scopes, VkErrorTypeEXT type, RuleId rule, const char *message)
{
    ScopeStack *stack = find_stack(scopes);
    if (!stack || !stack->innermost[type])
        return false;
    Scope *scope = &stack->open.items[stack->innermost[type] - 1];
    if (scope->rule == RULE_COUNT) {
        scope->rule = rule;
        scope->message = strdup(message);
    }
    return true;
}
