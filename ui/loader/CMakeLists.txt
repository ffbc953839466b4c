vitrine_library(loader
  SOURCES includes.cpp load_layout.cpp widget_registry.cpp
  EXPOSES vitrine::model vitrine::yaml
  USES vitrine::widgets vitrine::base vitrine::style)
