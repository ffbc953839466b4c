vitrine_library(render_cpu
  SOURCES
    canvas.cpp drawing.cpp image_plane.cpp painter.cpp plane_buffers.cpp renderer.cpp screen.cpp
    triangle.cpp yuv.cpp
  EXPOSES vitrine::screen
  USES vitrine::scanout_commit)

# The loops over pixels are written for the compiler to vectorise.
target_compile_options(vitrine_render_cpu PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
