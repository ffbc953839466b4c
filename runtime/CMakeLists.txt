vitrine_room(runtime
  SOURCES
    assignment.cpp attendant.cpp diagnostics.cpp event_loop.cpp output.cpp pacer.cpp player.cpp
    sign.cpp watcher.cpp
    doctor/checks.cpp
    service/error_screen.cpp service/fallback.cpp service/health.cpp service/host.cpp
    service/last_good.cpp service/supervisor.cpp
    sources/cache.cpp sources/fetch.cpp sources/store.cpp
  EXPOSES vitrine::screen vitrine::ui
  USES PkgConfig::glib-2.0)

vitrine_module(http modules/http.cpp libcurl "Sources with a URL")
vitrine_module(input modules/input.cpp "libevdev;libinput;libudev;xkbcommon" "Touch, mice and keys")
vitrine_module(systemd modules/systemd.cpp libsystemd "The systemd service")

add_executable(vitrine
  commands/check.cpp commands/common.cpp commands/data.cpp commands/displays.cpp
  commands/doctor.cpp commands/init.cpp commands/main.cpp commands/plan.cpp commands/reference.cpp
  commands/render.cpp commands/run.cpp)
target_link_libraries(vitrine PRIVATE vitrine::runtime vitrine::vulkan CLI11::CLI11)
set_source_files_properties(commands/common.cpp PROPERTIES
  COMPILE_DEFINITIONS VITRINE_BIN_TO_DATA="${VITRINE_BIN_TO_DATA}")
set_source_files_properties(commands/main.cpp PROPERTIES
  COMPILE_DEFINITIONS VITRINE_VERSION="${PROJECT_VERSION}")
set_target_properties(vitrine PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VITRINE_BUILD_BIN})
add_dependencies(vitrine vitrine_layer)

install(TARGETS vitrine)
