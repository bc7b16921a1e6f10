// Six overlapping triangles that cut through each other, tinted by a texture.
Texture2D pattern : register(t0);

struct Corner {
    float4 position : SV_Position;
    float4 tint : COLOR;
};

Corner vertex_main(uint index : SV_VertexID)
{
    float angle = index * 2.4;
    Corner corner;
    corner.position = float4(cos(angle), sin(angle), frac(index * 0.37), 1);
    corner.tint = abs(corner.position);
    return corner;
}

float4 pixel_main(Corner corner) : SV_Target
{
    return corner.tint * pattern.Load(int3(int2(corner.position.xy / 8) & 1, 0));
}
