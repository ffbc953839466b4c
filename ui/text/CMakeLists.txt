vitrine_library(text
  SOURCES digit_cache.cpp fonts.cpp glyph.cpp style.cpp text_block.cpp
  EXPOSES vitrine::frame vitrine::paint vitrine::style
  USES vitrine::base PkgConfig::freetype2 PkgConfig::pango)
