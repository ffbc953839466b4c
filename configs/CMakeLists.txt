set(shipped starter.yaml layout.schema.json)
file(GLOB profiles CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} panels/*.yaml)
foreach(file IN LISTS shipped profiles)
  configure_file(${file} ${VITRINE_BUILD_DATA}/vitrine/${file} COPYONLY)
endforeach()

# `vitrine init --from` finds the gallery here, as it does once it is installed.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${VITRINE_BUILD_DATA}/vitrine/examples SYMBOLIC)

install(FILES ${shipped} DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine)
install(DIRECTORY panels DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine)
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/examples
  REGEX "/(CMakeLists.txt|panels|layout.schema.json)$" EXCLUDE)
