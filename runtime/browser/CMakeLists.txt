# The module `web`. It is a program, and so the sign itself never maps WebKit.
pkg_search_module(webkit REQUIRED IMPORTED_TARGET wpe-webkit-2.0 wpe-webkit-1.1)
pkg_search_module(webkit_extension REQUIRED IMPORTED_TARGET
  wpe-web-process-extension-2.0 wpe-web-extension-1.1)

# WPEPlatform replaces libwpe and its back ends, where WebKit was built with it.
pkg_check_modules(webkit_window IMPORTED_TARGET wpe-platform-headless-2.0)
if(webkit_window_FOUND)
  set(window platform_window.cpp)
else()
  set(window fdo_window.cpp)
  pkg_check_modules(webkit_window REQUIRED IMPORTED_TARGET wpebackend-fdo-1.0 wayland-server)
endif()

add_executable(vitrine_module_web
  certificates.cpp frame_sender.cpp main.cpp navigation_policy.cpp page.cpp sandbox_check.cpp
  timer.cpp web_view.cpp ${window})
target_link_libraries(vitrine_module_web PRIVATE
  vitrine::base vitrine::web_protocol PkgConfig::webkit PkgConfig::webkit_window)
set_target_properties(vitrine_module_web PROPERTIES
  OUTPUT_NAME vitrine-browser RUNTIME_OUTPUT_DIRECTORY ${VITRINE_BUILD_LIB}/vitrine/web)

# WebKit loads every library in a folder of extensions, so this one has a folder to itself.
add_library(vitrine_web_headers MODULE headers_extension.c)
target_link_libraries(vitrine_web_headers PRIVATE PkgConfig::webkit_extension)
set_target_properties(vitrine_web_headers PROPERTIES
  PREFIX "" OUTPUT_NAME headers LIBRARY_OUTPUT_DIRECTORY ${VITRINE_BUILD_LIB}/vitrine/web/extensions)
add_dependencies(vitrine_module_web vitrine_web_headers)

if(webkit_MODULE_NAME STREQUAL wpe-webkit-1.1)
  target_compile_definitions(vitrine_module_web PRIVATE VITRINE_WEBKIT_API_1)
  target_compile_definitions(vitrine_web_headers PRIVATE VITRINE_WEBKIT_API_1)
endif()

install(TARGETS vitrine_module_web RUNTIME DESTINATION ${CMAKE_INSTALL_LIBDIR}/vitrine/web)
install(TARGETS vitrine_web_headers LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/vitrine/web/extensions)
