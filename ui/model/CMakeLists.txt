vitrine_library(model
  SOURCES
    action.cpp bindings.cpp element.cpp kiosk_setup.cpp layer.cpp layout.cpp layout_report.cpp
    motion.cpp playlist.cpp repetition.cpp screen_values.cpp screens.cpp when.cpp widget.cpp
  EXPOSES vitrine::base vitrine::expr vitrine::paint vitrine::style vitrine::value)
