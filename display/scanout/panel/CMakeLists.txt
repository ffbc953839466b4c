vitrine_library(scanout_panel
  SOURCES compose.cpp panel.cpp profile.cpp rules.cpp
  EXPOSES vitrine::scanout
  USES vitrine::yaml)
