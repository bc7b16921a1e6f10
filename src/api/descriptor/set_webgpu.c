#include "api/descriptor/set_webgpu.h"

#include "core/webgpu_limits.h"

Outcome check_portable_buffer_range(Check *c, bool uniform, VkDeviceSize offset, VkDeviceSize range)
{
    WebGpuLimit alignment = uniform ? WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT
                                    : WEBGPU_LIMIT_MIN_STORAGE_BUFFER_OFFSET_ALIGNMENT;
    WebGpuLimit size = uniform ? WEBGPU_LIMIT_MAX_UNIFORM_BUFFER_BINDING_SIZE
                               : WEBGPU_LIMIT_MAX_STORAGE_BUFFER_BINDING_SIZE;
    REQUIRE_LIMIT(c, SET_BUFFER_OFFSET_WEBGPU, alignment, offset, "offset");
    REQUIRE_LIMIT(c, SET_BUFFER_SIZE_WEBGPU, size, range, "the range");
    REQUIRE(c, SET_STORAGE_SIZE_MULTIPLE, uniform || is_aligned(range, 4),
            "the range (%" PRIu64 ") of a storage buffer is not a multiple of 4", range);
    return FINE;
}

Outcome check_portable_storage_view(Check *c, const ImageView *view)
{
    REQUIRE(c, SET_STORAGE_IMAGE_VIEW, view->range.levelCount == 1,
            "%s has %u levels, and a storage texture has one", NAME(view), view->range.levelCount);
    REQUIRE(c, SET_STORAGE_IMAGE_VIEW,
            view->type != VK_IMAGE_VIEW_TYPE_CUBE && view->type != VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
            "%s is a cube, which a storage texture cannot be", NAME(view));
    return FINE;
}

Outcome check_portable_set_change(Check *c, const DescriptorSet *set)
{
    REQUIRE(c, SET_IMMUTABLE, !(object_reach(&set->base.object) & REACH_RECORDING),
            "%s is written after it has been bound, and a bind group cannot change", NAME(set));
    return FINE;
}
