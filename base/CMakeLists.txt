vitrine_library(base
  SOURCES
    access_policy.cpp digest.cpp file.cpp file_watcher.cpp ip_address.cpp log.cpp mailbox.cpp module.cpp
    png_writer.cpp problem.cpp repeat_limiter.cpp strings.cpp temporary_folder.cpp timer_fd.cpp
    uevents.cpp unicode.cpp
  EXPOSES fmt::fmt Threads::Threads
  USES PkgConfig::glib-2.0 PkgConfig::libpng PkgConfig::libudev ${CMAKE_DL_LIBS})
set_source_files_properties(module.cpp PROPERTIES
  COMPILE_DEFINITIONS VITRINE_BIN_TO_MODULES="${VITRINE_BIN_TO_MODULES}")

add_subdirectory(yaml)
