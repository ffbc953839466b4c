# ../units.cmake writes vitrine-web@.service, which names the program.
install(FILES vitrine-web.socket vitrine-web.slice DESTINATION ${VITRINE_UNIT_DIR})
install(FILES vitrine-web.sysusers RENAME vitrine-web.conf DESTINATION lib/sysusers.d)
install(FILES vitrine-web.tmpfiles RENAME vitrine-web.conf DESTINATION lib/tmpfiles.d)
