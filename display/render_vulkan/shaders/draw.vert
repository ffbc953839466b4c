#version 450

layout(push_constant) uniform Constants {
    vec2 scale;   // from pixels to clip space
    vec2 offset;
    vec4 uv_limits;
    float opacity;
} constants;

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 colour;  // not premultiplied, as ImGui gives it

layout(location = 0) out vec2 fragment_uv;
layout(location = 1) out vec4 tint;
layout(location = 2) flat out vec4 uv_limits;

void main() {
    gl_Position = vec4(position * constants.scale + constants.offset, 0.0, 1.0);
    fragment_uv = uv;
    tint = vec4(colour.rgb, 1.0) * (colour.a * constants.opacity);
    uv_limits = constants.uv_limits;
}
