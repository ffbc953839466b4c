include(CMakeDependentOption)

option(VITRINE_MODULES "Build modules. OFF leaves all of them out" ON)

# Adds the target vitrine_module_NAME, unless -DVITRINE_<NAME>=OFF leaves it out.
function(vitrine_add_module name purpose sources libraries folder)
  string(TOUPPER VITRINE_${name} switch)
  cmake_dependent_option(${switch} "Build the module for ${purpose}" ON VITRINE_MODULES OFF)
  if(NOT ${switch})
    return()
  endif()

  if(folder)
    add_subdirectory(${folder} ${name})
    return()
  endif()

  separate_arguments(sources)
  separate_arguments(libraries)
  pkg_check_modules(${name}_libraries REQUIRED IMPORTED_TARGET ${libraries})
  add_library(vitrine_module_${name} MODULE ${sources})
  target_link_libraries(vitrine_module_${name} PRIVATE PkgConfig::${name}_libraries)
  set_target_properties(vitrine_module_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${VITRINE_BUILD_LIB}/vitrine)
  install(TARGETS vitrine_module_${name} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/vitrine)
endfunction()

# Adds each module of a list in the format of runtime/modules/modules.ini.
function(vitrine_add_modules list_file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list_file})
  file(STRINGS ${list_file} lines REGEX "^[^#]" ENCODING UTF-8)
  foreach(line IN LISTS lines)
    if(line MATCHES "^\\[([a-z0-9]+)\\]$")
      set(name ${CMAKE_MATCH_1})
      list(APPEND names ${name})
    elseif(line MATCHES "^([a-z_]+) = (.+)$")
      set(${name}.${CMAKE_MATCH_1} "${CMAKE_MATCH_2}")
    else()
      message(FATAL_ERROR "${list_file}: expected `[name]` or `key = value`, found `${line}`")
    endif()
  endforeach()

  foreach(name IN LISTS names)
    vitrine_add_module(${name} "${${name}.purpose}" "${${name}.sources}" "${${name}.libraries}"
      "${${name}.folder}")
  endforeach()
endfunction()
