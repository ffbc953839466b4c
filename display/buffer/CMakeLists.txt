vitrine_library(buffer
  SOURCES image_buffer.cpp
  EXPOSES vitrine::geometry)

# The loops over pixels are written for the compiler to vectorise.
target_compile_options(vitrine_buffer PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
