# The prefix has the vendor's layout, so that it serves as ACLDIR: inc/ and lib/, on any system.

# The vendor's Go client links these, and uses nothing from them.
foreach(companion sagsmp2 sagxts3 adazbuf)
  add_library(${companion} SHARED tools/cmake/companion.c)
  install(TARGETS ${companion} LIBRARY DESTINATION lib)
endforeach()

install(TARGETS adalnkx EXPORT adamini LIBRARY DESTINATION lib)
install(FILES ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/libadalnk.so DESTINATION lib)
install(TARGETS adamini EXPORT adamini RUNTIME DESTINATION bin)
install(DIRECTORY api/include/ DESTINATION inc)
install(DIRECTORY tools/gdb/ DESTINATION share/adamini/gdb PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/adamini PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION share/doc/adamini)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(adamini-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT adamini NAMESPACE adamini:: FILE adamini-config.cmake DESTINATION lib/cmake/adamini)
install(FILES ${PROJECT_BINARY_DIR}/adamini-config-version.cmake DESTINATION lib/cmake/adamini)

set(pc_prefix "\${pcfiledir}/../..")
configure_file(tools/cmake/adamini.pc.in adamini.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/adamini.pc DESTINATION lib/pkgconfig)
