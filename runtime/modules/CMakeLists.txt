include(${PROJECT_SOURCE_DIR}/cmake/Modules.cmake)
vitrine_add_modules(${CMAKE_CURRENT_SOURCE_DIR}/modules.ini)
