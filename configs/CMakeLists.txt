file(GLOB profiles CONFIGURE_DEPENDS panels/*.yaml)
foreach(profile IN LISTS profiles)
  cmake_path(GET profile FILENAME name)
  configure_file(${profile} ${VITRINE_BUILD_DATA}/vitrine/panels/${name} COPYONLY)
endforeach()

install(DIRECTORY panels DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine)
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/examples
  PATTERN CMakeLists.txt EXCLUDE
  PATTERN panels EXCLUDE)
