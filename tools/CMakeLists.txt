# The program sees the libraries' public headers, and nothing else of them.
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(suffice ${cli_sources})
target_include_directories(suffice PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(suffice PRIVATE suffice_build suffice_query PkgConfig::JANSSON
                                      PkgConfig::DIVSUFSORT OpenMP::OpenMP_C Threads::Threads m)

add_subdirectory(bench)
