vitrine_library(scanout_select
  SOURCES device_selector.cpp profile_export.cpp settings.cpp
  EXPOSES vitrine::scanout
  USES vitrine::scanout_kms vitrine::scanout_panel vitrine::yaml)
