vitrine_library(scene
  SOURCES
    cross_fades.cpp debug_overlay.cpp enclosure.cpp flattened_layers.cpp layer_geometry.cpp
    layer_list.cpp layer_node.cpp page_nodes.cpp pages.cpp pairing_screen.cpp scene.cpp
    scene_layer.cpp system_layers.cpp text_fit.cpp widget_node.cpp
  EXPOSES vitrine::base vitrine::image vitrine::model vitrine::paint vitrine::video vitrine::web
  USES vitrine::geometry vitrine::render_cpu vitrine::text)
