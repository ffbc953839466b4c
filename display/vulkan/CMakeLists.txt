foreach(stage IN ITEMS vert frag)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/shaders/draw.${stage})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/draw.${stage}.inc)
  add_custom_command(OUTPUT ${output} DEPENDS ${source}
    COMMAND ${GLSLANG} --quiet -V -x -o ${output} ${source})
  list(APPEND shaders ${output})
endforeach()

vitrine_room(vulkan
  SOURCES
    catalogue.cpp gpu.cpp instance.cpp painter.cpp pipelines.cpp plane_chain.cpp renderer.cpp
    resources.cpp screen.cpp snapshot.cpp textures.cpp ${shaders}
  EXPOSES vitrine::screen
  USES vitrine::base vitrine::wsi Vulkan::Vulkan)
target_include_directories(vitrine_vulkan PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
