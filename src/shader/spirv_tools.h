// SPIRV-Tools' header defines a constant, which in C has external linkage and would clash between
// files. Each file that includes this one first defines SPIRV_TOOLS_USER as a name of its own.
#pragma once

#define kDefaultMaxIdBound SPIRV_TOOLS_USER // NOLINT(readability-identifier-naming)
#include <spirv-tools/libspirv.h>
