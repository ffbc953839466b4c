vitrine_library(loader
  SOURCES includes.cpp widget_registry.cpp
  EXPOSES vitrine::yaml
  USES vitrine::widgets vitrine::base vitrine::model vitrine::style)
