file(GLOB generate_sources CONFIGURE_DEPENDS generate/*.c)
add_executable(suffice-generate ${generate_sources})

# Preloaded by the suite `cores`. It stands in for libgomp, which gcc compiles for.
file(GLOB replay_sources CONFIGURE_DEPENDS replay/*.c)
add_library(suffice-replay MODULE ${replay_sources})
target_include_directories(suffice-replay PRIVATE ..)
target_link_libraries(suffice-replay PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)

if(NOT TARGET PkgConfig::DIVSUFSORT)
  return()
endif()

add_executable(suffice-peer peer.c)
target_link_libraries(suffice-peer PRIVATE PkgConfig::DIVSUFSORT)

add_executable(suffice-search-peer search_peer.c)
target_link_libraries(suffice-search-peer PRIVATE PkgConfig::DIVSUFSORT)

# libsais is a peer only where it is installed, and was built with OpenMP.
find_path(LIBSAIS_INCLUDE_DIR libsais.h)
find_library(LIBSAIS_LIBRARY NAMES sais libsais)
if(LIBSAIS_INCLUDE_DIR AND LIBSAIS_LIBRARY)
  include(CheckLibraryExists)
  set(CMAKE_REQUIRED_LIBRARIES ${OpenMP_C_LIBRARIES})
  check_library_exists("${LIBSAIS_LIBRARY}" libsais_gsa_omp "" LIBSAIS_HAS_OPENMP)
endif()
if(LIBSAIS_HAS_OPENMP)
  target_compile_definitions(suffice-peer PRIVATE HAVE_LIBSAIS LIBSAIS_OPENMP)
  target_include_directories(suffice-peer SYSTEM PRIVATE "${LIBSAIS_INCLUDE_DIR}")
  target_link_libraries(suffice-peer PRIVATE "${LIBSAIS_LIBRARY}" OpenMP::OpenMP_C)
endif()
