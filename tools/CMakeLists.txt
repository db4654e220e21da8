# The programs see the libraries' public headers, and nothing else of them.
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/cli/main\\.c$")
if(NOT TARGET PkgConfig::DIVSUFSORT)
  list(FILTER cli_sources EXCLUDE REGEX "/cli/commands/verify/[^/]*$")
endif()
add_library(suffice_cli STATIC ${cli_sources})
# A row of a table of options leaves out the members that are zero.
target_compile_options(suffice_cli PRIVATE -Wno-missing-field-initializers)
target_include_directories(suffice_cli PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(suffice_cli PUBLIC suffice_build suffice_query
                      PRIVATE PkgConfig::JANSSON OpenMP::OpenMP_C Threads::Threads m)
if(TARGET PkgConfig::DIVSUFSORT)
  target_link_libraries(suffice_cli PRIVATE PkgConfig::DIVSUFSORT)
else()
  target_compile_definitions(suffice_cli PRIVATE CLI_NO_DIVSUFSORT)
endif()

# It takes every object of the libraries, so a name that two of them define stops the link. From
# archives, the linker would take the first and say nothing.
add_executable(suffice cli/main.c $<TARGET_OBJECTS:io_objects> $<TARGET_OBJECTS:build_objects>
               $<TARGET_OBJECTS:query_objects>)
target_link_libraries(suffice PRIVATE suffice_cli)

if(SUFFICE_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(SUFFICE_MPI AND MPI_C_FOUND)
  add_executable(suffice-mpi mpi/main.c mpi/team.c)
  target_link_libraries(suffice-mpi PRIVATE suffice_cli MPI::MPI_C)
endif()

add_subdirectory(bench)
