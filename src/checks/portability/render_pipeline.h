#pragma once

#include "checks/check.h"
#include "state/graphics_recipe.h"

bool check_portable_ray_tracing(Check *c);
