# Vulkan and libdrm structs are filled by designated initialisers, which zero what they leave out.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 misreads std::string's own copies
endif()
add_compile_definitions(_FILE_OFFSET_BITS=64)
add_compile_options(-ffunction-sections -fdata-sections)
add_link_options(-Wl,--as-needed,--gc-sections)
include_directories(${PROJECT_SOURCE_DIR})

# The build tree has the shape of an installed prefix, so that `vitrine` finds its layer and its
# profiles in both by the same relative paths.
file(RELATIVE_PATH VITRINE_BIN_TO_DATA ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
file(RELATIVE_PATH VITRINE_LIB_TO_DATA ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR})
file(RELATIVE_PATH VITRINE_DATA_TO_LIB ${CMAKE_INSTALL_FULL_DATADIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH VITRINE_BIN_TO_MODULES
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/vitrine)
set(VITRINE_BUILD_BIN ${PROJECT_BINARY_DIR}/bin)
cmake_path(SET VITRINE_BUILD_DATA NORMALIZE ${VITRINE_BUILD_BIN}/${VITRINE_BIN_TO_DATA})
cmake_path(SET VITRINE_BUILD_LIB NORMALIZE ${VITRINE_BUILD_DATA}/${VITRINE_DATA_TO_LIB})

# Each folder is a static library that names what it may use: EXPOSES for what its headers need, USES
# for the rest.
function(vitrine_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" "SOURCES;EXPOSES;USES")
  add_library(vitrine_${name} STATIC ${library_SOURCES})
  add_library(vitrine::${name} ALIAS vitrine_${name})
  target_link_libraries(vitrine_${name} PUBLIC ${library_EXPOSES} PRIVATE ${library_USES})
endfunction()
