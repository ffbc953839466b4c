# What a whole system image adds to the service: the settings file, the data partition, the network
# and USB sticks. It opens a port, so only `cmake --install --component setup` installs it, and no
# Debian package has it. Its files expect the prefix /usr.
set(setup COMPONENT setup EXCLUDE_FROM_ALL)
cmake_path(GET VITRINE_UNIT_DIR PARENT_PATH systemd_dir)

install(DIRECTORY units/ DESTINATION ${VITRINE_UNIT_DIR} ${setup})
install(PROGRAMS scripts/apply-settings scripts/data-partition scripts/join-wifi scripts/usb-stick
  DESTINATION libexec/vitrine ${setup})
install(FILES settings.txt starter.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/vitrine/setup ${setup})
install(FILES 70-vitrine.network DESTINATION ${systemd_dir}/network ${setup})
install(FILES resolved.conf RENAME vitrine.conf DESTINATION ${systemd_dir}/resolved.conf.d ${setup})
install(FILES sysctl.conf RENAME 60-vitrine.conf DESTINATION lib/sysctl.d ${setup})
install(FILES 90-vitrine-setup.rules DESTINATION lib/udev/rules.d ${setup})
