vitrine_library(effects
  SOURCES
    backlight.cpp brightness_control.cpp dither.cpp dithered_layer.cpp picture_effects.cpp
    pixel_shift.cpp
  EXPOSES vitrine::base vitrine::paint vitrine::render_cpu vitrine::screen)
