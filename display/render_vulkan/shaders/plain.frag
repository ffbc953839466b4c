#version 450

layout(location = 1) in vec4 tint;

layout(location = 0) out vec4 colour;

void main() {
    // Without the clamp, llvmpipe gives a pass of plain shapes alone to its 8-bit rasteriser. That
    // rounds otherwise, so a pixel would depend on what was repainted with it.
    colour = clamp(tint, 0.0, 1.0);
}
