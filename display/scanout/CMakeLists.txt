vitrine_library(scanout
  SOURCES commit_log.cpp scanout.cpp soft_vblank.cpp
  EXPOSES vitrine::base vitrine::buffer vitrine::geometry PkgConfig::libdrm)

add_subdirectory(driver)
add_subdirectory(kms)
add_subdirectory(panel)
add_subdirectory(select)
add_subdirectory(commit)
