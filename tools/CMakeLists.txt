# The programs see the libraries' public headers, and nothing else of them.
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(suffice_cli STATIC ${cli_sources})
target_include_directories(suffice_cli PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(suffice_cli PUBLIC suffice_build suffice_query
                      PRIVATE PkgConfig::JANSSON PkgConfig::DIVSUFSORT OpenMP::OpenMP_C
                              Threads::Threads m)

add_executable(suffice cli/main.c)
target_link_libraries(suffice PRIVATE suffice_cli)

if(SUFFICE_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(SUFFICE_MPI AND MPI_C_FOUND)
  add_executable(suffice-mpi mpi/main.c mpi/team.c)
  target_link_libraries(suffice-mpi PRIVATE suffice_cli MPI::MPI_C)
endif()

add_subdirectory(bench)
