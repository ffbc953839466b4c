add_library(vitrine_layer MODULE
  api/buffer_chains.cpp api/control.cpp api/details.cpp api/device.cpp api/display_surfaces.cpp
  api/displays.cpp api/entry.cpp api/fences.cpp api/instance.cpp api/plane_properties.cpp
  api/present.cpp api/queues.cpp api/surfaces.cpp api/swapchains.cpp
  buffer_chain.cpp dispatch.cpp images.cpp plane_source.cpp present_queue.cpp
  presentation_engine.cpp settings.cpp surface.cpp swapchain.cpp swapchain_rules.cpp transfer.cpp usage_rules.cpp)
target_link_libraries(vitrine_layer
  PRIVATE vitrine::scanout_commit vitrine::wsi Threads::Threads ${CMAKE_DL_LIBS})
target_link_options(vitrine_layer PRIVATE
  -Wl,--no-undefined -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_source_files_properties(settings.cpp PROPERTIES
  COMPILE_DEFINITIONS VITRINE_LIB_TO_DATA="${VITRINE_LIB_TO_DATA}")
set_target_properties(vitrine_layer PROPERTIES
  OUTPUT_NAME VkLayer_vitrine_display
  LIBRARY_OUTPUT_DIRECTORY ${VITRINE_BUILD_LIB})

# A program names the explicit layer. The implicit one is the same library, which the loader puts
# under any program while VITRINE_LAYER is 1. The loader wants the two to have different names.
function(vitrine_layer_manifest kind layer_name switches)
  set(manifest ${VITRINE_BUILD_DATA}/vulkan/${kind}_layer.d/VkLayer_vitrine_display.json)
  configure_file(manifest.json.in ${manifest} @ONLY)
  install(FILES ${manifest} DESTINATION ${CMAKE_INSTALL_DATADIR}/vulkan/${kind}_layer.d)
endfunction()
vitrine_layer_manifest(explicit VK_LAYER_VITRINE_display "")
vitrine_layer_manifest(implicit VK_LAYER_VITRINE_display_implicit [[

    "enable_environment": { "VITRINE_LAYER": "1" },
    "disable_environment": { "VITRINE_LAYER_DISABLE": "1" },]])

install(TARGETS vitrine_layer LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ../wsi/vitrine_display.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vitrine)
