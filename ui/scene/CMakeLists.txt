vitrine_library(scene
  SOURCES
    debug_overlay.cpp layer_geometry.cpp layer_list_builder.cpp pages.cpp scene.cpp
    system_layers.cpp
  EXPOSES vitrine::base vitrine::image vitrine::model vitrine::paint vitrine::video
  USES vitrine::geometry vitrine::text)
