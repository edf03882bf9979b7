# What `make install` and the Debian package hold. An installed copy may be moved as a whole.
include(CMakePackageConfigHelpers)

# Hidden visibility leaves the standard library's templates exported, where they could clash with a host's.
if(NOT APPLE)
  target_link_options(pseudodiff PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
  set_property(TARGET pseudodiff APPEND PROPERTY LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()

set_target_properties(pseudodiff PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pseudodiff LIBRARY DESTINATION lib)
install(DIRECTORY include/ DESTINATION include)
install(FILES makefiles/pseudodiff.mk DESTINATION share/pseudodiff)
install(FILES LICENSE petsc-plugin.md DESTINATION share/doc/pseudodiff)
if(TARGET helmholtz)
  set_target_properties(helmholtz PROPERTIES INSTALL_RPATH $ORIGIN/../lib INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS helmholtz RUNTIME DESTINATION bin)
endif()

# A program must use the very PETSc and MPI that the library was built with, so the packages name those.
set(HOST_INCLUDES ${PETSC_INCLUDE_DIRS} ${MPI_C_INCLUDE_DIRS})
set(HOST_LIBRARIES ${PETSC_LINK_LIBRARIES} ${MPI_C_LIBRARIES})
list(TRANSFORM HOST_INCLUDES PREPEND -I OUTPUT_VARIABLE HOST_CFLAGS)
list(TRANSFORM PETSC_LIBRARY_DIRS PREPEND -Wl,-rpath, OUTPUT_VARIABLE HOST_LDFLAGS)
list(APPEND HOST_LDFLAGS ${HOST_LIBRARIES})
list(JOIN HOST_CFLAGS " " HOST_CFLAGS)
list(JOIN HOST_LDFLAGS " " HOST_LDFLAGS)
configure_file(cmake/pseudodiff.pc.in pseudodiff.pc @ONLY)
configure_file(cmake/pseudodiff-config.cmake.in pseudodiff-config.cmake @ONLY)
write_basic_package_version_file(pseudodiff-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pseudodiff.pc DESTINATION lib/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/pseudodiff-config.cmake ${PROJECT_BINARY_DIR}/pseudodiff-config-version.cmake
        DESTINATION lib/cmake/pseudodiff)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pseudodiff project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(TARGET helmholtz)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, fonts-dejavu-core")
endif()
include(CPack)
