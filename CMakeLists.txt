cmake_minimum_required(VERSION 3.16)

get_filename_component(binary_dir "${CMAKE_BINARY_DIR}" REALPATH)
get_filename_component(builder_sources "${CMAKE_CURRENT_SOURCE_DIR}/build" REALPATH)
if(binary_dir STREQUAL builder_sources)
  message(FATAL_ERROR
    "build/ holds source code here. Use another folder, such as `cmake -S . -B out`, "
    "and remove the build/CMakeCache.txt and build/CMakeFiles that CMake has just made.")
endif()

project(suffice VERSION 0.1.0 LANGUAGES C)

option(SUFFICE_TESTS "Build the tests, where CUnit is found" ON)
option(SUFFICE_WERROR "Treat warnings as errors" OFF)
option(SUFFICE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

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

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wformat=2 -Wvla -Wundef)
if(SUFFICE_WERROR)
  add_compile_options(-Werror)
endif()
if(SUFFICE_SANITIZE)
  add_compile_options(-g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(DIVSUFSORT REQUIRED IMPORTED_TARGET libdivsufsort libdivsufsort64)

# A library of every source under a folder. Others see only the folder's include/.
function(suffice_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${name}/*.c")
  add_library(suffice_${name} STATIC ${sources})
  target_include_directories(suffice_${name} PUBLIC ${name}/include PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(suffice_${name} PRIVATE OpenMP::OpenMP_C PkgConfig::XXHASH ZLIB::ZLIB)
endfunction()

suffice_library(io)
target_compile_definitions(suffice_io PRIVATE SFX_VERSION="${PROJECT_VERSION}")
suffice_library(build)
target_link_libraries(suffice_build PUBLIC suffice_io PRIVATE Threads::Threads)
suffice_library(query)
target_link_libraries(suffice_query PUBLIC suffice_io)

add_subdirectory(tools)

if(SUFFICE_TESTS)
  pkg_check_modules(CUNIT IMPORTED_TARGET cunit)
  if(CUNIT_FOUND)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
