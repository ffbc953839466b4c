# test_shims.py builds these for arm64 too.
add_library(shim_additions MODULE shim_additions.c)
target_compile_definitions(shim_additions PRIVATE _GNU_SOURCE)
target_link_libraries(shim_additions PRIVATE PkgConfig::libdrm ${CMAKE_DL_LIBS})

add_library(udmabuf_stand_in MODULE udmabuf_stand_in.c)
target_compile_definitions(udmabuf_stand_in PRIVATE _GNU_SOURCE)
target_link_libraries(udmabuf_stand_in PRIVATE ${CMAKE_DL_LIBS})

add_library(altered_driver MODULE altered_driver.cpp)
target_link_libraries(altered_driver PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})

add_executable(driver_probe probe.cpp)
target_link_libraries(driver_probe PRIVATE vitrine::render_vulkan vitrine::base)
add_dependencies(driver_probe vitrine_layer shim_additions udmabuf_stand_in altered_driver)
