#include "api/draw/protection_checks.h"

#include "api/draw/certain_accesses.h"
#include "api/image/image_view.h"

static bool records_protected(const Check *c)
{
    return c->recorder->pool_flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT;
}

Outcome check_pipeline_protection(Check *c, const Pipeline *pipeline)
{
    if (records_protected(c))
        REQUIRE(c, DRAW_PROTECTED,
                !(pipeline->flags & VK_PIPELINE_CREATE_NO_PROTECTED_ACCESS_BIT_EXT),
                VUID("07408") "the command buffer is protected, but %s has NO_PROTECTED_ACCESS",
                NAME(pipeline));
    else
        REQUIRE(
            c, DRAW_PROTECTED,
            !(pipeline->flags & VK_PIPELINE_CREATE_PROTECTED_ACCESS_ONLY_BIT_EXT),
            VUID("07409") "the command buffer is not protected, but %s has PROTECTED_ACCESS_ONLY",
            NAME(pipeline));
    return FINE;
}

Outcome check_may_be_indirect(Check *c)
{
    REQUIRE(c, DRAW_PROTECTED, !records_protected(c),
            VUID("02711") "a protected command buffer takes no indirect commands");
    return FINE;
}

static Outcome check_access(Check *c, const CertainAccess *access)
{
    const Object *resource = access->resource;
    const Object *owner = resource->kind == KIND_BufferView ? ref_get(resource->backing) : resource;
    if (!owner)
        return FINE;
    bool is_protected =
        owner->kind == KIND_ImageView
            ? ((const ImageView *)owner)->image_flags & VK_IMAGE_CREATE_PROTECTED_BIT
            : ((const Buffer *)owner)->flags & VK_BUFFER_CREATE_PROTECTED_BIT;
    REQUIRE(c, DRAW_PROTECTED, !is_protected || records_protected(c),
            VUID("02707") "%s is protected, but the command buffer is not", NAME(resource));
    if (!records_protected(c) || !(access->use->access & SHADER_ACCESS_WRITE))
        return FINE;
    REQUIRE(c, DRAW_PROTECTED,
            access->use->stage & (VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT),
            VUID("02713") "the %s shader writes %s, but in a protected command buffer only "
                          "fragment and compute shaders may write",
            shader_stage_name(access->use->stage), NAME(resource));
    REQUIRE(c, DRAW_PROTECTED, is_protected,
            VUID("02712") "a protected command buffer writes %s, which is not protected",
            NAME(resource));
    return FINE;
}

Outcome check_protected_sets(Check *c, BindPoint point, uint32_t sets)
{
    return c->device->properties.ProtectedMemory.protectedNoFault
               ? FINE
               : check_certain_accesses(c, point, sets, check_access);
}
