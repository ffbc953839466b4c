vitrine_library(wsi
  SOURCES convert.cpp result.cpp
  EXPOSES vitrine::geometry Vulkan::Headers)
