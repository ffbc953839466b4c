vitrine_library(scanout
  SOURCES
    commit_log.cpp device_selector.cpp scanout.cpp settings.cpp soft_vblank.cpp
    kms/plane_probe.cpp kms/allocator.cpp kms/atomic.cpp kms/card.cpp kms/device.cpp
    kms/discovery.cpp kms/topology.cpp
    panel/compose.cpp panel/panel.cpp panel/profile.cpp panel/rules.cpp
  EXPOSES vitrine::base vitrine::geometry PkgConfig::libdrm
  USES vitrine::yaml PkgConfig::gbm)
