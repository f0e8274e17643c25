include(CMakePackageConfigHelpers)

set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/fdverify")
set_target_properties(fdverify_verification PROPERTIES EXPORT_NAME fdverify)
set_target_properties(fdverify_solvers PROPERTIES EXPORT_NAME solvers)
set_target_properties(fdverify_program PROPERTIES EXPORT_NAME program)
set_target_properties(fdverify_reports PROPERTIES EXPORT_NAME detail_reports)

install(TARGETS fdverify_verification fdverify_solvers fdverify_reports fdverify_program EXPORT fdverify)
install(DIRECTORY lib/include/ verification/include/ TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY reports/gallery DESTINATION "${CMAKE_INSTALL_DOCDIR}/reports")
install(EXPORT fdverify NAMESPACE fdverify:: FILE fdverifyTargets.cmake DESTINATION "${config_folder}")

# Every release keeps the interface of the earlier ones.
write_basic_package_version_file(fdverifyConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/fdverifyConfig.cmake cmake/fdverifyAddCases.cmake
              "${PROJECT_BINARY_DIR}/fdverifyConfigVersion.cmake" DESTINATION "${config_folder}")

file(CONFIGURE OUTPUT completions/fdverify CONTENT "eval \"$(fdverify completion bash)\"\n")
install(FILES "${PROJECT_BINARY_DIR}/completions/fdverify"
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The fdverify maintainers")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # The program's shared libraries are found from it. The rest is what linking the libraries needs.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-filesystem-dev, libboost-iostreams-dev, libeigen3-dev, \
libfmt-dev, libhwy-dev, libpcre2-dev, libpugixml-dev, libtbb-dev, libtomlplusplus-dev, zlib1g-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
  # Loaded only for files in their formats.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libhdf5-103-1, libmatio11, libnetcdf19")
  include(CPack)
endif()
