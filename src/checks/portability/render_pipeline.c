#include "checks/portability/render_pipeline.h"

bool check_portable_ray_tracing(Check *c)
{
    REQUIRE(c, RENDER_PIPELINE_STAGES_WEBGPU, false, "WebGPU has no ray tracing");
    return true;
}
