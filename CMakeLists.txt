cmake_minimum_required(VERSION 3.16)

get_filename_component(binary_dir "${CMAKE_BINARY_DIR}" REALPATH)
get_filename_component(builder_sources "${CMAKE_CURRENT_SOURCE_DIR}/build" REALPATH)
if(binary_dir STREQUAL builder_sources)
  message(FATAL_ERROR
    "build/ holds source code here. Use another folder, such as `cmake -S . -B out`, "
    "and remove the build/CMakeCache.txt and build/CMakeFiles that CMake has just made.")
endif()

project(suffice VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "index genomes with a suffix array, and search them")

option(SUFFICE_TESTS "Build the tests, where CUnit and libdivsufsort are found" ON)
option(SUFFICE_MPI "Build suffice-mpi, where MPI is found" ON)
option(SUFFICE_ISAL "Read gzip with ISA-L, where it is found" ON)
option(SUFFICE_DIVSUFSORT "Build `verify --divsufsort`, where libdivsufsort is found" ON)
option(SUFFICE_WERROR "Treat warnings as errors" OFF)
option(SUFFICE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(SUFFICE_FUZZ "Build the libFuzzer targets, with clang and the sanitizers" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/bin")
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib")
# What is installed still finds the dependencies that came from a module or a home folder.
option(CMAKE_INSTALL_RPATH_USE_LINK_PATH "Keep the folders of dependencies in the run path" ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wformat=2 -Wvla -Wundef)
if(CMAKE_C_COMPILER_ID MATCHES "Clang")
  # Hot loops join conditions with & so as not to branch.
  add_compile_options(-Wno-unknown-warning-option -Wno-bitwise-instead-of-logical)
endif()
if(SUFFICE_WERROR)
  add_compile_options(-Werror)
endif()
if(SUFFICE_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "SUFFICE_FUZZ needs clang: add -DCMAKE_C_COMPILER=clang, or run tools/fuzz.")
  endif()
  set(SUFFICE_SANITIZE ON)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(SUFFICE_SANITIZE)
  add_compile_options(-g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  # Unlike gcc, clang does not say so itself.
  add_compile_definitions($<$<C_COMPILER_ID:Clang>:__SANITIZE_ADDRESS__=1>)
endif()

# glibc 2.28 brought renameat2. Other C libraries, such as musl, do not tell their version.
include(CheckCSourceCompiles)
check_c_source_compiles("#include <stdio.h>
#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ < 228
#error
#endif
int main(void) { return 0; }" C_LIBRARY_IS_NEW_ENOUGH)
if(NOT C_LIBRARY_IS_NEW_ENOUGH)
  message(FATAL_ERROR "suffice needs glibc 2.28 or later, as in RHEL 8, Debian 10 or Ubuntu 20.04.")
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(PkgConfig REQUIRED)
# Before 0.8, XXH3 gave other values, so no stored index would pass its checksums.
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)
pkg_check_modules(DECODERS REQUIRED IMPORTED_TARGET libzstd>=1.4 liblzma)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
if(SUFFICE_ISAL)
  pkg_check_modules(ISAL IMPORTED_TARGET libisal)
endif()
if(SUFFICE_DIVSUFSORT)
  pkg_check_modules(DIVSUFSORT IMPORTED_TARGET libdivsufsort libdivsufsort64)
endif()

include(tools/package/libraries.cmake)
# Worth 3% of a build. Link-time optimisation gained under 1%.
set(optimised "$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${SUFFICE_SANITIZE}>>>")
target_compile_options(build_objects PRIVATE "$<${optimised}:-funroll-loops>")
add_subdirectory(tools)
# What the sanitizers have instrumented is not for installing.
if(NOT SUFFICE_SANITIZE)
  add_subdirectory(tools/package)
endif()

if(SUFFICE_TESTS AND TARGET PkgConfig::DIVSUFSORT)
  pkg_check_modules(CUNIT IMPORTED_TARGET cunit)
  if(CUNIT_FOUND)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
