#pragma once

#include "core/check.h"

bool check_portable_set_layout(Check *c, const SetLayout *layout);
bool check_portable_pipeline_layout(Check *c, const LayoutContents *layout);
