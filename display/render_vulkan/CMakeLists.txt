foreach(shader IN ITEMS draw.vert draw.frag plain.frag video.frag)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/shaders/${shader})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${shader}.inc)
  add_custom_command(OUTPUT ${output} DEPENDS ${source}
    COMMAND ${GLSLANG} --quiet -V -x -o ${output} ${source})
  list(APPEND shaders ${output})
endforeach()

vitrine_library(render_vulkan
  SOURCES
    display_list.cpp dma_buf.cpp gpu.cpp image_plane.cpp instance.cpp painter.cpp pipelines.cpp
    plane_chain.cpp renderer.cpp resources.cpp screen.cpp snapshot.cpp textures.cpp
    video_textures.cpp ${shaders}
  EXPOSES vitrine::screen
  USES vitrine::base vitrine::wsi Vulkan::Vulkan)
target_include_directories(vitrine_render_vulkan PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
