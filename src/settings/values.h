// The parser of each setting that is more than a choice.
#pragma once

#include "settings/table.h"

ValueParser parse_features;
ValueParser parse_limits;
ValueParser parse_mute;
ValueParser parse_log_file;
ValueParser parse_report_file;
ValueParser parse_message_limit;
ValueParser parse_memory_budget;
ValueParser parse_hang_timeout;
ValueParser parse_faults;

// Cuts the next item off a list that commas, semicolons or any of `separators` divide. Returns NULL
// at the end.
char *next_list_item(char **list, const char *separators);
