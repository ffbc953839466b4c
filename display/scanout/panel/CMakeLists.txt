vitrine_library(scanout_panel
  SOURCES
    card_profile.cpp compose.cpp display_profile.cpp fourcc.cpp panel.cpp profile.cpp
    profile_writer.cpp rules.cpp virtual_hardware.cpp yuv_reader.cpp
  EXPOSES vitrine::scanout vitrine::scanout_driver
  USES vitrine::yaml)
