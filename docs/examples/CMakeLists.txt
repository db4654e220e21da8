# A project of its own, which uses an installed suffice.
cmake_minimum_required(VERSION 3.16)
project(suffice_examples C)
find_package(suffice 0.1 REQUIRED)

add_executable(search search.c)
target_link_libraries(search PRIVATE suffice::build suffice::query)
add_executable(arrays arrays.c)
target_link_libraries(arrays PRIVATE suffice::build)

add_executable(search-static search.c)
target_link_libraries(search-static PRIVATE suffice::build_static suffice::query_static)
add_executable(arrays-static arrays.c)
target_link_libraries(arrays-static PRIVATE suffice::build_static)
