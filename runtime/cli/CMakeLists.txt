add_executable(vitrine
  check.cpp common.cpp ctl.cpp data.cpp device_table.cpp displays.cpp doctor.cpp flags.cpp fleet.cpp
  init.cpp main.cpp pack.cpp pair.cpp plan.cpp preview.cpp reference.cpp remote_setup.cpp
  render.cpp renderers.cpp run.cpp)
target_link_libraries(vitrine PRIVATE
  vitrine::doctor vitrine::loader vitrine::preview vitrine::remote vitrine::render_cpu
  vitrine::render_vulkan vitrine::scanout_select vitrine::systemd vitrine::text vitrine::widgets
  CLI11::CLI11)
target_compile_definitions(vitrine PRIVATE
  VITRINE_BIN_TO_DATA="${VITRINE_BIN_TO_DATA}" VITRINE_VERSION="${PROJECT_VERSION}")
set_target_properties(vitrine PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VITRINE_BUILD_BIN})
add_dependencies(vitrine vitrine_layer)

install(TARGETS vitrine)
