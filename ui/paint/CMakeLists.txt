vitrine_library(paint
  SOURCES
    blur.cpp cairo_stamp.cpp draw_recorder.cpp imgui_scope.cpp layer_content.cpp orientation.cpp
    pixels.cpp qr_code.cpp rounded.cpp shadow.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::geometry vitrine::style PkgConfig::pango
  USES PkgConfig::libexif PkgConfig::libqrencode)
