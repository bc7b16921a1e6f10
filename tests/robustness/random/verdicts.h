// Which errors of the Khronos layer show that a mistake got through.
#pragma once

#include "robustness/random/program.h"
#include "rules/rules.h"

typedef VkDebugUtilsMessengerCallbackDataEXT Objection;

enum {
    VUID_NUMBERS = 100000
};

// covered.c. The number that ends a VUID is 0 for an implicit one.
uint32_t number_of_vuid(const char *id);
bool some_check_covers(uint32_t number);

// verdicts.c
// Whether a safety rule's row, or one of its checks, names the error.
// A lost device gives no warnings, so then only a row that refuses counts.
bool layer_should_find(const Objection *error, bool device_is_lost);
// The same, for one row.
bool rule_stands_for(RuleId rule, const Objection *error);
// The Khronos layer 1.3.239 gives one of its errors the name of another.
const char *true_id(const Objection *error);
// Whether the Khronos layer is wrong about these objects, or only the GPU could know.
bool is_excused(const Program *erring, const Objection *error);
// The program can go on with a wrong layout.
bool is_about_image_layout(const Objection *error);
bool names_a_layout_id(const char *text);
