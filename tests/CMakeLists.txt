find_package(doctest REQUIRED)

# For tests that are installed on a board, as Yocto's ptest does.
option(VITRINE_UNIT_TESTS_ONLY "Leave out the tests that need lavapipe, X11 or Python" OFF)
set(VITRINE_TEST_SOURCES ${PROJECT_SOURCE_DIR} CACHE PATH "Where the tests find configs/")
set(VITRINE_TEST_DATA ${VITRINE_BUILD_DATA} CACHE PATH "Where the tests find the layer's manifest")

# Tests need no optimising, and without it they build in half the time.
add_compile_options(-O0 -U_FORTIFY_SOURCE)

add_library(test_support STATIC support/files.cpp support/pixels.cpp)
target_link_libraries(test_support PUBLIC vitrine::frame vitrine::base doctest::doctest)
target_compile_definitions(test_support PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PRIVATE SOURCE_DIR="${VITRINE_TEST_SOURCES}" BUILD_DATA="${VITRINE_TEST_DATA}")
add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)

file(GLOB unit_sources CONFIGURE_DEPENDS base/*.cpp display/*.cpp remote/*.cpp ui/*.cpp)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE test_main test_support vitrine::render_cpu vitrine::scanout_commit vitrine::scanout_panel vitrine::remote
  PkgConfig::pango)

if(VITRINE_UNIT_TESTS_ONLY)
  add_test(NAME unit COMMAND unit_tests)
  return()
endif()

pkg_check_modules(xcb REQUIRED IMPORTED_TARGET xcb)
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)  # the one that has Debian's modules
find_file(LAVAPIPE_ICD
  NAMES lvp_icd.${CMAKE_SYSTEM_PROCESSOR}.json lvp_icd.armv7l.json lvp_icd.armv8l.json lvp_icd.json
  PATHS /usr/share/vulkan/icd.d REQUIRED)

add_library(test_client STATIC support/client.cpp)
target_link_libraries(test_client PUBLIC test_support vitrine::wsi Vulkan::Vulkan)
add_dependencies(test_client vitrine_layer)

file(GLOB layer_sources CONFIGURE_DEPENDS layer/*.cpp)
add_executable(layer_tests ${layer_sources})
target_link_libraries(layer_tests PRIVATE test_main test_client PkgConfig::xcb ${CMAKE_DL_LIBS})

add_library(test_fixtures STATIC support/output_fixture.cpp)
target_link_libraries(test_fixtures PUBLIC test_support vitrine::render_cpu vitrine::loader vitrine::sign vitrine::render_vulkan)
add_dependencies(test_fixtures vitrine_layer)

file(GLOB runtime_sources CONFIGURE_DEPENDS runtime/*.cpp)
add_executable(runtime_tests ${runtime_sources}
  support/allocations.cpp support/data_scene.cpp support/fault_injection.cpp
  support/kiosk_fixture.cpp support/random_sign.cpp)
target_link_libraries(runtime_tests PRIVATE test_main test_fixtures vitrine::doctor vitrine::remote Vulkan::Vulkan ${CMAKE_DL_LIBS})

add_executable(loop_tests loop/event_loop_test.cpp)
target_link_libraries(loop_tests PRIVATE test_main vitrine::loop)

add_executable(video_tests video/playback_test.cpp)
target_link_libraries(video_tests PRIVATE test_main test_fixtures ${CMAKE_DL_LIBS})
set_target_properties(video_tests PROPERTIES ENABLE_EXPORTS ON)

pkg_check_modules(gstreamer REQUIRED IMPORTED_TARGET gstreamer-allocators-1.0 gstreamer-video-1.0)
add_library(gstudmabuf_decoder MODULE kernel/udmabuf_decoder.c)
target_compile_definitions(gstudmabuf_decoder PRIVATE _GNU_SOURCE)
target_link_libraries(gstudmabuf_decoder PRIVATE PkgConfig::gstreamer)

add_library(gstsingle_decoder MODULE video/single_decoder.c)
target_link_libraries(gstsingle_decoder PRIVATE PkgConfig::gstreamer)

add_library(gsttiled_decoder MODULE video/tiled_decoder.c)
target_compile_definitions(gsttiled_decoder PRIVATE _GNU_SOURCE)
target_link_libraries(gsttiled_decoder PRIVATE PkgConfig::gstreamer)

add_library(module_of_another_version MODULE cli/module_of_another_version.cpp)

add_library(heap_probe MODULE kernel/heap_probe.c)
target_link_libraries(heap_probe PRIVATE Threads::Threads)

add_library(scanout_limit MODULE kernel/scanout_limit.c)
target_compile_definitions(scanout_limit PRIVATE _GNU_SOURCE)
target_link_libraries(scanout_limit PRIVATE PkgConfig::libdrm Threads::Threads ${CMAKE_DL_LIBS})

add_executable(writeback kernel/writeback.c)
target_compile_definitions(writeback PRIVATE _GNU_SOURCE)
target_link_libraries(writeback PRIVATE PkgConfig::libdrm)

add_executable(pattern_client kernel/pattern_client.cpp)
target_link_libraries(pattern_client PRIVATE test_client)

add_subdirectory(drivers)

add_executable(week bench/week.cpp)
target_link_libraries(week PRIVATE vitrine::loader vitrine::sign)

add_executable(touch bench/touch.cpp)
target_link_libraries(touch PRIVATE vitrine::loop vitrine::render_cpu vitrine::loader vitrine::sign vitrine::render_vulkan)

add_executable(visitor web/visitor.cpp)
target_link_libraries(visitor PRIVATE vitrine::loop vitrine::render_cpu vitrine::sign)

# Other builds only compile it, so that it keeps up with the parsers.
if(CMAKE_CXX_FLAGS_DEBUG MATCHES "fuzzer")
  add_executable(fuzz fuzz/parsers.cpp)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz OBJECT fuzz/parsers.cpp)
endif()
pkg_check_modules(libarchive REQUIRED IMPORTED_TARGET libarchive)
target_link_libraries(fuzz PRIVATE PkgConfig::libarchive vitrine::remote vitrine::scanout_panel)

if(CMAKE_CXX_FLAGS_DEBUG MATCHES "sanitize=address")
  foreach(program IN ITEMS vitrine layer_tests runtime_tests video_tests)
    target_sources(${program} PRIVATE support/keep_libraries.cpp)
  endforeach()
endif()

# For another CPU, the tests in Python get a `vitrine` that starts the emulator.
set(tested_build ${PROJECT_BINARY_DIR})
set(python_folders *)
if(CMAKE_CROSSCOMPILING)
  set(tested_build ${CMAKE_CURRENT_BINARY_DIR}/emulated)
  set(python_folders cli)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator_command)
  file(GENERATE OUTPUT ${tested_build}/bin/vitrine
    CONTENT "#!/bin/sh\nexec ${emulator_command} '$<TARGET_FILE:vitrine>' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()

# Under qemu-user a 32-bit loader cannot list a folder of ext4, so there it is given the files.
set(our_layer ${VITRINE_BUILD_DATA}/vulkan/explicit_layer.d)
set(system_layers /usr/share/vulkan/explicit_layer.d)
if(CMAKE_CROSSCOMPILING AND CMAKE_SIZEOF_VOID_P EQUAL 4)
  string(APPEND our_layer /VkLayer_vitrine_display.json)
  string(APPEND system_layers /VkLayer_khronos_validation.json)
endif()

set(khronos VK_LAYER_KHRONOS_validation)
set(layers_above ${khronos})
set(layers_below VK_LAYER_VITRINE_display:${khronos})

# Every test that uses Vulkan has the validation layer `position` ours, and fails if it says a word.
# With CPU, the other renderer is under test.
function(vitrine_test name position)
  cmake_parse_arguments(PARSE_ARGV 2 test CPU "" "COMMAND;LABELS")
  add_test(NAME ${name} COMMAND ${test_COMMAND})
  set(known_leaks ${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.supp)
  if(name MATCHES "^(video|remote.(api|uploads)|cli.(data_pictures|doctor|init|looks|picture_formats|renderers|scanout_memory|widgets)|compat)")
    set(known_leaks ${CMAKE_CURRENT_SOURCE_DIR}/video/leaks.supp)
  endif()
  set(environment
    VK_ICD_FILENAMES=${LAVAPIPE_ICD}
    VK_LAYER_PATH=${our_layer}:${system_layers}
    VK_INSTANCE_LAYERS=${layers_${position}}
    VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
    NODEVICE_SELECT=1
    VITRINE_STRICT=1
    VALIDATION_POSITION=${position}
    VITRINE_BUILD=${tested_build}
    LSAN_OPTIONS=suppressions=${known_leaks}:print_suppressions=0
    PYTHONDONTWRITEBYTECODE=1)
  if(test_CPU)
    list(APPEND environment VITRINE_RENDERER=cpu)
  endif()
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${environment}"
    LABELS "${test_LABELS}"
    FAIL_REGULAR_EXPRESSION "Validation (Error|Warning|Performance);test cases: +0 ")
endfunction()

vitrine_test(unit above COMMAND unit_tests)
vitrine_test(loop above COMMAND loop_tests)
foreach(position IN ITEMS above below)
  vitrine_test(layer.${position} ${position}
    COMMAND layer_tests --test-suite-exclude=misuse,canary,window-system)
  if(NOT CMAKE_CROSSCOMPILING)
    find_program(XVFB_RUN xvfb-run REQUIRED)
    vitrine_test(window-system.${position} ${position}
      COMMAND ${XVFB_RUN} --auto-servernum $<TARGET_FILE:layer_tests> --test-suite=window-system)
  endif()
  vitrine_test(runtime.${position} ${position} COMMAND runtime_tests)

  # Proves that the validation layer is there, with synchronisation validation on.
  vitrine_test(canary.${position} ${position} COMMAND layer_tests --test-suite=canary)
  set_tests_properties(canary.${position} PROPERTIES
    FAIL_REGULAR_EXPRESSION "FAILURE" PASS_REGULAR_EXPRESSION "SYNC-HAZARD-WRITE-AFTER-WRITE")
endforeach()
vitrine_test(runtime.cpu above CPU COMMAND runtime_tests --test-suite-exclude=vulkan)
vitrine_test(misuse below COMMAND layer_tests --test-suite=misuse)
if(NOT CMAKE_CROSSCOMPILING)
  vitrine_test(video.playback above LABELS video COMMAND video_tests)
endif()

file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  ${python_folders}/test_*.py)
foreach(file IN LISTS python_tests)
  string(REGEX REPLACE "(.*)/test_(.*)\\.py" "\\1.\\2" name ${file})
  cmake_path(GET file PARENT_PATH folder)
  set(pytest
    ${TEST_PYTHON} -m pytest -q -rs --durations=5 -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  vitrine_test(${name} above LABELS ${folder} COMMAND ${pytest})
  if(name MATCHES "^(cli.(drawing|images|widgets)|video.files|compat.releases)$")
    vitrine_test(${name}.cpu above CPU LABELS ${folder} COMMAND ${pytest})
  endif()
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME appliance.image COMMAND
    ${CMAKE_CURRENT_SOURCE_DIR}/appliance/make-image ${PROJECT_BINARY_DIR} ${PROJECT_BINARY_DIR}/appliance)
  set_tests_properties(appliance.image PROPERTIES
    LABELS appliance FIXTURES_SETUP image SKIP_RETURN_CODE 77)
  set_tests_properties(appliance.service appliance.power_cuts PROPERTIES
    FIXTURES_REQUIRED image SKIP_REGULAR_EXPRESSION "there is no disk image")

  # These are the longest, so they start first.
  set_tests_properties(remote.fleet video.files runtime.above runtime.below PROPERTIES COST 100)
  set_tests_properties(appliance.image appliance.install appliance.service appliance.power_cuts
    PROPERTIES COST 1000 TIMEOUT 2400)
endif()
