vitrine_library(frame
  SOURCES bitmap.cpp layer_frame.cpp video_frame.cpp
  EXPOSES vitrine::geometry PkgConfig::imgui)
