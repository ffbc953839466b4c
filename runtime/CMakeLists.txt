vitrine_room(runtime
  SOURCES
    assignment.cpp attendant.cpp diagnostics.cpp event_loop.cpp output.cpp pacer.cpp player.cpp
    renderers.cpp sign.cpp watcher.cpp
    doctor/checks.cpp
    service/error_screen.cpp service/fallback.cpp service/health.cpp service/host.cpp
    service/last_good.cpp service/supervisor.cpp
    sources/cache.cpp sources/fetch.cpp sources/store.cpp
  EXPOSES vitrine::screen vitrine::ui
  USES PkgConfig::glib-2.0)

vitrine_room(remote
  SOURCES
    bundle/bundle.cpp bundle/deployer.cpp bundle/depot.cpp bundle/download.cpp bundle/keys.cpp
    fleet/agent.cpp fleet/broker.cpp fleet/console.cpp fleet/play_log.cpp fleet/play_sheet.cpp
    preview/preview.cpp preview/views.cpp
    remote/api.cpp remote/credentials.cpp remote/json.cpp remote/mailbox.cpp remote/remote.cpp
    remote/report.cpp remote/screenshot.cpp remote/steering.cpp remote/web.cpp
  EXPOSES vitrine::runtime
  USES PkgConfig::glib-2.0)

vitrine_module(bundle modules/bundle.cpp "libarchive;libsodium" "Signed bundles")
vitrine_module(http modules/http.cpp libcurl "Sources with a URL, requests and downloads")
vitrine_module(input modules/input.cpp "libevdev;libinput;libudev;xkbcommon" "Touch, mice and keys")
vitrine_module(mqtt modules/mqtt.cpp libmosquitto "Fleets, and MQTT sources and actions")
vitrine_module(server modules/server.cpp libmicrohttpd "The control API and the preview")
vitrine_module(systemd modules/systemd.cpp libsystemd "The systemd service")

foreach(file IN ITEMS index.html preview.css preview.js)
  configure_file(preview/page/${file} ${VITRINE_BUILD_DATA}/vitrine/preview/${file} COPYONLY)
  install(FILES preview/page/${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/preview)
endforeach()

add_executable(vitrine
  commands/check.cpp commands/common.cpp commands/ctl.cpp commands/data.cpp commands/displays.cpp
  commands/doctor.cpp commands/fleet.cpp commands/init.cpp commands/main.cpp commands/pack.cpp
  commands/plan.cpp commands/preview.cpp commands/reference.cpp commands/remote_flags.cpp
  commands/remote_setup.cpp commands/render.cpp commands/renderers.cpp commands/run.cpp)
target_link_libraries(vitrine PRIVATE vitrine::cpu vitrine::remote vitrine::vulkan CLI11::CLI11)
target_compile_definitions(vitrine PRIVATE
  VITRINE_BIN_TO_DATA="${VITRINE_BIN_TO_DATA}" VITRINE_VERSION="${PROJECT_VERSION}")
set_target_properties(vitrine PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VITRINE_BUILD_BIN})
add_dependencies(vitrine vitrine_layer)

install(TARGETS vitrine)
