vitrine_library(paint
  SOURCES draw_recorder.cpp imgui_scope.cpp layer_content.cpp orientation.cpp rounded.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::geometry vitrine::style PkgConfig::pango
  USES PkgConfig::libexif)
