// Places in the app's code, and their names.
#pragma once

#include "util/text.h"
#include "util/vector.h"

typedef struct {
    char *module; // "" where it is not known
    uint64_t offset;
    bool looked_up;
    char *function; // or ""
    char *file;     // or ""
    uint64_t line;
} Place;

typedef struct {
    VECTOR(Place *) all;
    char *scratch_file;
} Places;

// Equal places are one object, which lives as long as `places`.
Place *places_intern(Places *places, const char *module, uint64_t offset, const char *function);
void places_finish(Places *places);

// Fills in the function, file and line, as far as the module's symbols and addr2line allow.
void place_look_up(const Places *places, Place *place);
// Such as "upload (scene.c:88)" or "libavutil.so.57+0x3f2a1". It is escaped.
void place_add_name(Text *text, const Place *place);
