#include "checks/bound_sets.h"

bool check_changed_bindings(Check *c, BindPointState *state, const PipelineNeeds *needs)
{
    state->checked = needs;
    state->dirty = 0;
    return true;
}
