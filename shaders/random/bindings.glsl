// Every stage uses every binding. The Khronos layer counts what a set holds as used in any case.
layout(binding = 0) uniform Tint { vec4 tint; };
layout(binding = 1) uniform sampler2D picture;
layout(binding = 2) readonly buffer Data { ivec2 place; };
layout(binding = 3, rgba8) uniform writeonly image2D target;
layout(binding = 4) uniform samplerBuffer texels;

void use_bindings()
{
    imageStore(target, place & 1, texelFetch(texels, 0) + textureLod(picture, tint.xy, 0));
}
