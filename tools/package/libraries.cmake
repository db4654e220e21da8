# The builder and the query engine, each as an archive and as a shared library. Every source is
# compiled once, and each library holds its own copy of io/, so that it stands alone.

# It changes only when a program that was linked earlier would break.
set(abi_version 0)

set(dependencies OpenMP::OpenMP_C Threads::Threads PkgConfig::XXHASH ZLIB::ZLIB PkgConfig::DECODERS
    BZip2::BZip2)
set(dependency_files ${OpenMP_C_LIBRARIES} ${XXHASH_LINK_LIBRARIES} ${ZLIB_LIBRARIES}
    ${DECODERS_LINK_LIBRARIES} ${BZIP2_LIBRARIES})
if(TARGET PkgConfig::ISAL)
  list(APPEND dependencies PkgConfig::ISAL)
  list(APPEND dependency_files ${ISAL_LINK_LIBRARIES})
endif()

# The same as linker flags, for those who link the installed archives.
set(dependency_flags ${CMAKE_THREAD_LIBS_INIT})
foreach(file IN LISTS dependency_files)
  if(file MATCHES "^(/.*)/lib([^/]+)\\.(so|a)$")
    set(folder "${CMAKE_MATCH_1}")
    list(APPEND dependency_flags "-l${CMAKE_MATCH_2}")
    if(NOT folder MATCHES "^(/usr)?/lib(64)?(/${CMAKE_LIBRARY_ARCHITECTURE}|/gcc/.*)?$")
      list(PREPEND dependency_flags "-L${folder}")
    endif()
  else()
    list(APPEND dependency_flags "${file}")
  endif()
endforeach()
list(REMOVE_DUPLICATES dependency_flags)

# What a user of io/ needs. Its code is in the two libraries.
add_library(suffice_io INTERFACE)
target_include_directories(suffice_io INTERFACE io/include)

foreach(name io build query)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${name}/*.c")
  add_library(${name}_objects OBJECT ${sources})
  target_include_directories(${name}_objects PRIVATE ${name}/include "${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_objects PRIVATE suffice_io ${dependencies})
  # With this and hidden visibility, code for a shared library is as fast as a program's.
  target_compile_options(${name}_objects PRIVATE -fno-semantic-interposition)
  set_target_properties(${name}_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
endforeach()
target_compile_definitions(io_objects PRIVATE SFX_VERSION="${PROJECT_VERSION}"
                           $<$<TARGET_EXISTS:PkgConfig::ISAL>:SFX_HAVE_ISAL>)

# Writes a linker script that exports what the public headers declare. Hidden visibility is not
# enough, because gcc exports every function that has target_clones, and its resolver.
function(write_export_list name path)
  file(GLOB headers CONFIGURE_DEPENDS io/include/suffice/*.h ${name}/include/suffice/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(names "")
  foreach(header IN LISTS headers)
    file(READ "${header}" text)
    string(REGEX MATCHALL "\nSFX_API[^(]+" declarations "${text}")
    foreach(declaration IN LISTS declarations)
      string(REGEX MATCH "sfx_[a-z0-9_]+$" function "${declaration}")
      string(APPEND names "    ${function};\n")
    endforeach()
  endforeach()
  file(GENERATE OUTPUT "${path}" CONTENT "{\n  global:\n${names}  local: *;\n};\n")
endfunction()

foreach(name build query)
  set(objects $<TARGET_OBJECTS:${name}_objects> $<TARGET_OBJECTS:io_objects>)
  set(headers "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${name}/include>"
      "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/io/include>")

  add_library(suffice_${name} STATIC ${objects})
  target_include_directories(suffice_${name} INTERFACE ${headers})
  target_link_libraries(suffice_${name} INTERFACE "$<BUILD_INTERFACE:${dependencies}>"
                        "$<INSTALL_INTERFACE:${dependency_flags}>")
  set_target_properties(suffice_${name} PROPERTIES EXPORT_NAME ${name}_static)

  if(NOT SUFFICE_SANITIZE)
    set(exports "${PROJECT_BINARY_DIR}/${name}.exports")
    write_export_list(${name} "${exports}")
    add_library(suffice_${name}_shared SHARED ${objects})
    target_include_directories(suffice_${name}_shared INTERFACE ${headers})
    target_link_libraries(suffice_${name}_shared PRIVATE ${dependencies})
    target_link_options(suffice_${name}_shared PRIVATE "LINKER:--version-script=${exports}"
                        LINKER:--no-undefined LINKER:--as-needed LINKER:-Bsymbolic-functions)
    set_target_properties(suffice_${name}_shared PROPERTIES OUTPUT_NAME suffice_${name}
                          EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${abi_version}
                          LINK_DEPENDS "${exports}")
  endif()
endforeach()
