# The installed tree can be moved. acns-report and the job scripts find their way in it by relative
# paths, so bin and share/acns-mc are fixed.
include(CMakePackageConfigHelpers)
set(data share/acns-mc)

# Record where the libraries of modules are. CMake takes the folders in LIBRARY_PATH for the
# system's own, and would leave them out.
string(REPLACE ":" ";" folders "$ENV{LIBRARY_PATH}")
list(FILTER folders INCLUDE REGEX "^/")
set(ACNS_MODULE_FOLDERS "${folders}" CACHE STRING "Library folders to record in the RPATH")
# A separate RPATH for the build would be padded with empty entries, which mean the working folder.
set_target_properties(acns acns-mc PROPERTIES
  INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
set_property(TARGET acns acns-mc APPEND PROPERTY INSTALL_RPATH ${ACNS_MODULE_FOLDERS})
install(TARGETS acns-mc DESTINATION bin)
install(TARGETS acns EXPORT acns INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/acns TYPE INCLUDE)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/acns)
install(EXPORT acns NAMESPACE acns:: FILE acns-config.cmake DESTINATION ${package})
write_basic_package_version_file(acns-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/acns-config-version.cmake DESTINATION ${package})

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/acns.pc.in acns.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/acns.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(PROGRAMS analysis/acns-report DESTINATION bin)
install(DIRECTORY analysis/acns_report DESTINATION ${data} PATTERN __pycache__ EXCLUDE)

install(DIRECTORY meshes DESTINATION ${data})
install(DIRECTORY jobs/ DESTINATION ${data}/jobs FILES_MATCHING
  REGEX "/([^/]*\\.(yaml|sbatch)|site\\.sh|lib/(slurm|describe)\\.sh)$")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
