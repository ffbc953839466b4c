if(NOT TARGET vitrine_module_systemd)
  return()
endif()

set(VITRINE_UNIT_DIR lib/systemd/system CACHE STRING "For systemd's units, under the prefix or absolute")

if(TARGET vitrine_module_web)
  set(browser ${CMAKE_INSTALL_LIBDIR}/vitrine/web/vitrine-browser)
  add_subdirectory(web)
endif()

# The units name the program, so they are written once `cmake --install --prefix` is known.
install(CODE "
  set(bin_dir [[${CMAKE_INSTALL_BINDIR}]])
  set(browser [[${browser}]])
  set(unit_dir [[${VITRINE_UNIT_DIR}]])
  include([[${CMAKE_CURRENT_SOURCE_DIR}/units.cmake]])")

install(FILES vitrine.sysusers RENAME vitrine.conf DESTINATION lib/sysusers.d)
install(FILES vitrine.tmpfiles RENAME vitrine.conf DESTINATION lib/tmpfiles.d)
install(FILES 60-vitrine.rules DESTINATION lib/udev/rules.d)

add_subdirectory(setup)
