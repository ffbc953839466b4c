# Only a whole system image installs this program; see systemd/setup.
add_executable(vitrine-setup apply.cpp compose.cpp main.cpp settings.cpp wifi.cpp)
target_link_libraries(vitrine-setup PRIVATE
  vitrine::base vitrine::loader vitrine::time vitrine::widgets
  CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::glib-2.0)
set_target_properties(vitrine-setup PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VITRINE_BUILD_BIN})

install(TARGETS vitrine-setup COMPONENT setup EXCLUDE_FROM_ALL)
