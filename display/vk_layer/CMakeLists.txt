add_library(vitrine_layer MODULE
  api/control.cpp api/details.cpp api/device.cpp api/displays.cpp api/entry.cpp api/fences.cpp
  api/instance.cpp api/present.cpp api/queues.cpp api/surfaces.cpp api/swapchains.cpp
  dispatch.cpp images.cpp present_queue.cpp presentation_engine.cpp settings.cpp surface.cpp
  swapchain.cpp transfer.cpp)
target_link_libraries(vitrine_layer
  PRIVATE vitrine::scanout_commit vitrine::wsi Threads::Threads ${CMAKE_DL_LIBS})
target_link_options(vitrine_layer PRIVATE
  -Wl,--no-undefined -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_source_files_properties(settings.cpp PROPERTIES
  COMPILE_DEFINITIONS VITRINE_LIB_TO_DATA="${VITRINE_LIB_TO_DATA}")
set_target_properties(vitrine_layer PROPERTIES
  OUTPUT_NAME VkLayer_vitrine_display
  LIBRARY_OUTPUT_DIRECTORY ${VITRINE_BUILD_LIB})

set(manifest ${VITRINE_BUILD_DATA}/vulkan/explicit_layer.d/VkLayer_vitrine_display.json)
configure_file(manifest.json.in ${manifest} @ONLY)

install(TARGETS vitrine_layer LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ${manifest} DESTINATION ${CMAKE_INSTALL_DATADIR}/vulkan/explicit_layer.d)
install(FILES ../wsi/vitrine_display.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vitrine)
