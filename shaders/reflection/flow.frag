#version 450
// Each texture is named for where it is sampled.
layout(binding = 0) uniform sampler2D first;
layout(binding = 1) uniform sampler2D in_branch;
layout(binding = 2) uniform sampler2D after_branch;
layout(binding = 3) uniform sampler2D in_loop;
layout(binding = 4) uniform sampler2D in_switch;
layout(binding = 5) uniform sampler2D passed;
layout(binding = 6) uniform sampler2D passed_in_branch;
layout(binding = 7) uniform sampler2D after_early_return;
layout(binding = 8) uniform sampler2D after_call_that_returns_early;
layout(binding = 9) uniform sampler2D called_both_ways;
layout(binding = 10) uniform sampler2D before_discard;
layout(binding = 11) uniform sampler2D after_discard;
layout(binding = 12) uniform sampler2D short_circuited;

layout(location = 0) flat in int mode;
layout(location = 0) out vec4 color;

vec4 look(sampler2D image) { return texture(image, vec2(0)); }
vec4 pass_on(sampler2D image) { return look(image); }
void add_shared() { color += texture(called_both_ways, vec2(0)); }

void return_early()
{
    if (mode == 7)
        return;
    color += texture(after_early_return, vec2(0));
}

void maybe_discard()
{
    color += texture(before_discard, vec2(0));
    if (mode == 8)
        discard;
}

void main()
{
    color = texture(first, vec2(0));
    if (mode == 1) {
        color += texture(in_branch, vec2(0)) + pass_on(passed_in_branch);
        add_shared();
    }
    color += texture(after_branch, vec2(0));
    for (int i = 0; i < mode; i++)
        color += texture(in_loop, vec2(0));
    switch (mode) {
    case 2: color += texture(in_switch, vec2(0)); break;
    }
    color += float(mode == 3 && texture(short_circuited, vec2(0)).x > 0);
    color += pass_on(passed);
    add_shared();
    return_early();
    color += texture(after_call_that_returns_early, vec2(0));
    maybe_discard();
    color += texture(after_discard, vec2(0));
}
