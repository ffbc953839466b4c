#version 450

layout(binding = 0) uniform sampler2D image;  // premultiplied

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 tint;
layout(location = 2) flat in vec4 uv_limits;  // a plane's filter stops at the edges of its src

layout(location = 0) out vec4 colour;

void main() {
    colour = tint * textureLod(image, clamp(uv, uv_limits.xy, uv_limits.zw), 0.0);
}
