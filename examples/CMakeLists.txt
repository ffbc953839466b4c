add_executable(two_planes two_planes.c)
target_link_libraries(two_planes PRIVATE Vulkan::Vulkan)
