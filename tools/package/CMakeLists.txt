# What `cmake --install` and CPack deliver. suffice-mpi is a component, and so a .deb, of its own.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
set(root "${PROJECT_SOURCE_DIR}")
set(here "${CMAKE_CURRENT_BINARY_DIR}")

# ---- Programs and libraries ----

set(libraries suffice_build suffice_query suffice_build_shared suffice_query_shared)
install(TARGETS suffice)
install(PROGRAMS ../slurm/suffice-sbatch TYPE BIN)
install(FILES completion.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions"
        RENAME suffice)
install(TARGETS ${libraries} EXPORT suffice INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY "${root}/io/include/" "${root}/build/include/" "${root}/query/include/"
        TYPE INCLUDE)

# ---- find_package and pkg-config, which still work when the installation is moved ----

set(cmake_folder "${CMAKE_INSTALL_LIBDIR}/cmake/suffice")
write_basic_package_version_file(suffice-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT suffice NAMESPACE suffice:: FILE suffice-config.cmake DESTINATION "${cmake_folder}")
install(FILES "${here}/suffice-config-version.cmake" DESTINATION "${cmake_folder}")

file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN dependency_flags " " private_flags)

function(install_pc name description flags)
  configure_file(suffice.pc.in ${name}.pc @ONLY)
  install(FILES "${here}/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
install_pc(suffice-build "Builds and verifies suffix arrays and indexes" -lsuffice_build)
install_pc(suffice-query "Searches an index of genomes" -lsuffice_query)
install_pc(suffice "The builder and the query engine" "-lsuffice_build -lsuffice_query")

# ---- The manual ----

install(FILES "${root}/README.md" "${root}/LICENSE" TYPE DOC)
install(DIRECTORY "${root}/docs" TYPE DOC)

# This puts the examples among the compile commands, for clang-tidy.
file(GLOB examples CONFIGURE_DEPENDS "${root}/docs/examples/*.c")
add_library(examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(examples PRIVATE suffice_build suffice_query)

add_custom_target(installable DEPENDS suffice ${libraries})
# The pages come from the program's help, so it must be able to run here.
if(NOT CMAKE_CROSSCOMPILING)
  file(GLOB pages CONFIGURE_DEPENDS "${root}/docs/*.md")
  add_custom_command(OUTPUT man/man1/suffice.1
                     COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/manual.sh" $<TARGET_FILE:suffice> man
                     DEPENDS suffice manual.sh help.awk markdown.awk roff.awk ${pages}
                             ../slurm/suffice-sbatch
                     VERBATIM)
  add_custom_target(manual ALL DEPENDS man/man1/suffice.1)
  add_dependencies(installable manual)
  install(DIRECTORY "${here}/man/" TYPE MAN)
endif()

# ---- Packages ----

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VENDOR "The suffice developers")
set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
    GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME suffice)
set(CPACK_DEBIAN_MAIN_DESCRIPTION
    "The program, the builder and the query engine as C libraries, and the manual.")
install(FILES "${root}/LICENSE" TYPE DOC RENAME copyright)

if(TARGET suffice-mpi)
  add_dependencies(installable suffice-mpi)
  install(TARGETS suffice-mpi RUNTIME COMPONENT mpi)
  install(FILES "${root}/LICENSE" DESTINATION "${CMAKE_INSTALL_DOCDIR}-mpi" RENAME copyright
          COMPONENT mpi)
  set(CPACK_DEBIAN_MPI_PACKAGE_NAME suffice-mpi)
  set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "suffice (= ${PROJECT_VERSION})")
  set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS mpi-default-bin)
  set(CPACK_DEBIAN_MPI_DESCRIPTION "suffice-mpi shares one build among the ranks of an MPI job.")
endif()

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME suffice-${PROJECT_VERSION})
# The archive takes the project's folders and top files, and nothing else that lies in a checkout.
string(REGEX REPLACE "[][+*?.^$()|\\]" "\\\\\\0" root_pattern "${root}")
file(GLOB strays CONFIGURE_DEPENDS RELATIVE "${root}" "${root}/*")
list(FILTER strays EXCLUDE REGEX
     "^(io|build|query|tools|tests|docs|CMakeLists.txt|README.md|LICENSE|\\.(ci|clang-.*|git.+))$")
list(APPEND strays out)
list(TRANSFORM strays REPLACE "[][+*?.^$()|\\]" "\\\\\\0")
list(JOIN strays "|" strays)
set(CPACK_SOURCE_IGNORE_FILES "^${root_pattern}/(${strays})(/|$)")
include(CPack)
