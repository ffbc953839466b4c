# Run at install time. Writes vitrine.service and its template, which differ only in their layout,
# and the browser's service.
cmake_policy(VERSION 3.22)

get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
get_filename_component(unit_dir "${unit_dir}" ABSOLUTE BASE_DIR "${prefix}")

# configure_file would take systemd's own @ signs for variables.
macro(read_template file path)
  get_filename_component(program "${path}" ABSOLUTE BASE_DIR "${prefix}")
  if(program MATCHES " ")
    set(program "\"${program}\"")
  endif()
  file(READ "${CMAKE_CURRENT_LIST_DIR}/${file}" template)
  string(REPLACE "@program@" "${program}" template "${template}")
endmacro()

macro(install_unit name layout)
  message(STATUS "Installing: $ENV{DESTDIR}${unit_dir}/${name}")
  string(REPLACE "@layout@" "${layout}" text "${template}")
  file(WRITE "$ENV{DESTDIR}${unit_dir}/${name}" "${text}")
  file(CHMOD "$ENV{DESTDIR}${unit_dir}/${name}"
    PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${unit_dir}/${name}")
endmacro()

read_template(vitrine.service.in "${bin_dir}/vitrine")
install_unit(vitrine.service /etc/vitrine/sign.yaml)
install_unit(vitrine@.service /etc/vitrine/%i.yaml)

if(browser)
  read_template(web/vitrine-web@.service.in "${browser}")
  install_unit(vitrine-web@.service "")
endif()
