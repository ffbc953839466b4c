vitrine_library(preview
  SOURCES preview.cpp views.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::loop vitrine::net vitrine::plan vitrine::sign
  USES vitrine::control vitrine::geometry vitrine::yaml PkgConfig::glib-2.0)

foreach(file IN ITEMS index.html preview.css preview.js)
  configure_file(page/${file} ${VITRINE_BUILD_DATA}/vitrine/preview/${file} COPYONLY)
  install(FILES page/${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/preview)
endforeach()
