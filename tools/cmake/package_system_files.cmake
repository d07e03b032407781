# Run by CPack on the staged files: lets the shell and pkg-config find the package's prefix.
set(usr ${CPACK_TEMPORARY_DIRECTORY}/usr)
file(COPY ${CPACK_ADAMINI_PC_FILE} DESTINATION ${usr}/share/pkgconfig)
file(MAKE_DIRECTORY ${usr}/bin)
file(CREATE_LINK ${CPACK_PACKAGING_INSTALL_PREFIX}/bin/adamini ${usr}/bin/adamini SYMBOLIC)
