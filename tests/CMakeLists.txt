file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(test_support PUBLIC SFX_GOLDEN_DIR="${CMAKE_CURRENT_SOURCE_DIR}/golden")
target_link_libraries(test_support PUBLIC suffice_build suffice_query suffice_io OpenMP::OpenMP_C
                      PkgConfig::CUNIT PkgConfig::DIVSUFSORT PkgConfig::XXHASH ZLIB::ZLIB
                      PkgConfig::DECODERS BZip2::BZip2)

# The scripts find this as ../tests/cluster.so from the program's folder.
add_library(cluster MODULE shim/cluster.c)
target_link_libraries(cluster PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(cluster PROPERTIES PREFIX ""
                      LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

# tools/check compiles this one with musl. It is here for clang-tidy.
add_library(musl_message OBJECT EXCLUDE_FROM_ALL package/musl.c)
target_link_libraries(musl_message PRIVATE test_support)

# Tests run more threads than there are cores, and those must not spin.
set(environment OMP_WAIT_POLICY=passive)
if(SUFFICE_SANITIZE)
  list(APPEND environment SUFFICE_SANITIZED=1 ASAN_OPTIONS=quarantine_size_mb=16)
endif()

# io/sequence/test_reader.c is the test io_reader, and the program tests/io_reader in the build folder.
file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     io/test_*.c build/test_*.c query/test_*.c cli/test_*.sh)
foreach(file IN LISTS tests)
  string(REGEX REPLACE "^([a-z]*).*/test_(.*)\\.(c|sh)$" "\\1_\\2" name "${file}")
  if(file MATCHES "\\.sh$")
    add_test(NAME ${name} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${file}"
                                  "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/suffice")
  else()
    add_executable(${name} ${file})
    target_link_libraries(${name} PRIVATE test_support)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    add_test(NAME ${name} COMMAND ${name})
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600
                       SKIP_RETURN_CODE 77)
endforeach()

set_property(TEST cli_released_library APPEND PROPERTY ENVIRONMENT "CC=${CMAKE_C_COMPILER}")

# That test compiles each release's programs itself. These targets tell clang-tidy how.
file(GLOB clients CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" released/*/client.c)
foreach(client IN LISTS clients)
  get_filename_component(release "${client}" DIRECTORY)
  string(MAKE_C_IDENTIFIER "${release}" name)
  file(GLOB examples "${release}/examples/*.c")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${client} ${examples})
  target_include_directories(${name} PRIVATE "${release}/include")
endforeach()

add_subdirectory(fuzz)
