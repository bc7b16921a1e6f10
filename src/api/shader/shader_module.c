#include "api/shader/shader_module.h"

static void shader_module_finish(Device *device, Object *object)
{
    shader_code_release(((ShaderModule *)object)->code);
}

OBJECT_CLASS(ShaderModule, .finish = shader_module_finish);
