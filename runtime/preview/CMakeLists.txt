vitrine_library(preview
  SOURCES editor.cpp local_clients.cpp preview.cpp text_file.cpp views.cpp
  EXPOSES vitrine::base vitrine::frame vitrine::loop vitrine::net vitrine::plan vitrine::sign vitrine::yaml
  USES vitrine::control vitrine::geometry vitrine::loader PkgConfig::glib-2.0)

foreach(file IN ITEMS index.html preview.css editor.css preview.js dom.js editor.js code_view.js problems.js)
  configure_file(page/${file} ${VITRINE_BUILD_DATA}/vitrine/preview/${file} COPYONLY)
  install(FILES page/${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/preview)
endforeach()
