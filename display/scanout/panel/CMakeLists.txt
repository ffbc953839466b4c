vitrine_library(scanout_panel
  SOURCES compose.cpp panel.cpp profile.cpp rules.cpp
  EXPOSES vitrine::scanout vitrine::scanout_driver
  USES vitrine::yaml)
