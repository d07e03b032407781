# The Debian package keeps its prefix out of the loader's path: a program that is meant for a real
# Adabas must never find our libadalnkx.so by accident.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGING_INSTALL_PREFIX /opt/adamini)
set(CPACK_PACKAGE_CONTACT "The adamini project")
set(CPACK_PACKAGE_DESCRIPTION
  "A test database for programs that are written for Adabas. They link libadalnkx.so unchanged.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(pc_prefix ${CPACK_PACKAGING_INSTALL_PREFIX})
configure_file(tools/cmake/adamini.pc.in package/adamini.pc @ONLY)
set(CPACK_ADAMINI_PC_FILE ${PROJECT_BINARY_DIR}/package/adamini.pc)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/package_system_files.cmake)

include(CPack)
