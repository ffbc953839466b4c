vitrine_library(wsi
  SOURCES convert.cpp dma_buf_support.cpp result.cpp
  EXPOSES vitrine::geometry Vulkan::Headers)
