#version 450

layout(binding = 0) uniform sampler2D luma;
layout(binding = 1) uniform sampler2D cb;
layout(binding = 2) uniform sampler2D cr;

layout(push_constant) uniform Constants {
    layout(offset = 48) mat3x4 to_rgb;
    vec2 chroma_scale;  // from the luma's coordinates
    vec2 chroma_offset;
} constants;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 tint;
layout(location = 2) flat in vec4 uv_limits;

layout(location = 0) out vec4 colour;

void main() {
    vec2 chroma = uv * constants.chroma_scale + constants.chroma_offset;
    vec4 coded = vec4(textureLod(luma, uv, 0.0).r, textureLod(cb, chroma, 0.0).r,
                      textureLod(cr, chroma, 0.0).r, 1.0);
    colour = vec4(coded * constants.to_rgb, 1.0);
}
