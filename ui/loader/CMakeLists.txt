vitrine_library(loader
  SOURCES components.cpp data_files.cpp includes.cpp load_layout.cpp nominal_layout.cpp widget_registry.cpp
  EXPOSES vitrine::model vitrine::yaml
  USES vitrine::widgets vitrine::base vitrine::style)
