vitrine_library(api
  SOURCES
    control_api.cpp file_routes.cpp layout_routes.cpp override_routes.cpp page_routes.cpp
    pairing_routes.cpp playlist_routes.cpp route.cpp status_routes.cpp
  EXPOSES vitrine::control vitrine::net vitrine::pairing
  USES vitrine::base vitrine::expr vitrine::image vitrine::sign vitrine::sources vitrine::yaml)

file(GLOB page_files CONFIGURE_DEPENDS page/*)
foreach(file IN LISTS page_files)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${VITRINE_BUILD_DATA}/vitrine/management/${name} COPYONLY)
endforeach()
install(FILES ${page_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/management)
