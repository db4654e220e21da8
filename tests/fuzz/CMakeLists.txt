# fuzz_NAME.c is a target. With replay.c it is the program replay_NAME, which is also the test
# fuzz_NAME, and with libFuzzer it is the program fuzz_NAME.
file(GLOB targets CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" fuzz_*.c)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

add_library(fuzz_support STATIC bundle.c reading.c)
target_link_libraries(fuzz_support PUBLIC test_support)
add_library(fuzz_replay OBJECT replay.c)
target_link_libraries(fuzz_replay PUBLIC fuzz_support)

foreach(file IN LISTS targets)
  string(REGEX REPLACE "^fuzz_(.*)\\.c$" "\\1" name "${file}")
  add_executable(replay_${name} ${file})
  target_link_libraries(replay_${name} PRIVATE fuzz_replay)
  add_test(NAME fuzz_${name} COMMAND replay_${name})
  set_tests_properties(fuzz_${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
  if(SUFFICE_FUZZ)
    add_executable(fuzz_${name} ${file})
    target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  endif()
endforeach()
