// What the safety and portability rules of shader inputs and outputs share.
#pragma once

#include "core/labels.h"
#include "shader/reflection.h"

// `location 2 ("normal")`. The text lasts to the end of the statement.
Name slot_name(const ShaderSlot *slot);
#define SLOT_NAME(slot) (slot_name(slot).text)

// `3 x 32-bit float`.
Name slot_type_name(const ShaderSlot *slot);
#define SLOT_TYPE(slot) (slot_type_name(slot).text)

// How a shader sees a vertex or colour format. Unknown for a format that the build lacks.
ShaderNumericType type_seen_by_shader(VkFormat format);

// The built-in, if the shader does more than declare it. NULL for a NULL shader too.
const ShaderBuiltIn *accessed_builtin(const ShaderReflection *shader, SpvBuiltIn builtin,
                                      bool output);
// 0 unless the shader accesses that array, and its size is known.
uint32_t builtin_array_size(const ShaderReflection *shader, SpvBuiltIn builtin, bool output);
