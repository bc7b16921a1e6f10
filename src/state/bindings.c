#include "state/bindings.h"

bool bindings_visit(const BindPointState *state, const PipelineNeeds *needs, uint32_t sets,
                    ResourceVisitor visit, void *context)
{
    return true;
}
