vitrine_library(doctor
  SOURCES checks.cpp cma.cpp display_test.cpp redaction.cpp report.cpp subcommand.cpp
    video_check.cpp web_check.cpp
  EXPOSES vitrine::base vitrine::output vitrine::screen nlohmann_json::nlohmann_json
  USES vitrine::loop vitrine::text vitrine::video vitrine::web PkgConfig::glib-2.0)
target_compile_definitions(vitrine_doctor PRIVATE VITRINE_VERSION="${PROJECT_VERSION}")

configure_file(test_pattern.yaml ${VITRINE_BUILD_DATA}/vitrine/test_pattern.yaml COPYONLY)
install(FILES test_pattern.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine)
