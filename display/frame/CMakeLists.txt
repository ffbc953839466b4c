vitrine_library(frame
  SOURCES bitmap.cpp layer_frame.cpp
  EXPOSES vitrine::buffer vitrine::geometry PkgConfig::imgui)
