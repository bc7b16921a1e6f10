#pragma once

#include "api/descriptor/pipeline_layout.h"
#include "api/descriptor/set_layout.h"
#include "core/check.h"

Outcome check_portable_set_layout(Check *c, const SetLayout *layout);
Outcome check_portable_pipeline_layout(Check *c, const LayoutContents *layout);
