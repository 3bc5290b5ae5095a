cmake_minimum_required(VERSION 3.22)
project(own_flux CXX)
find_package(cesaro REQUIRED COMPONENTS cli mpi)
add_executable(bubble program.cpp)
target_link_libraries(bubble PRIVATE cesaro::cli cesaro::mpi)
add_executable(bubble_study study.cpp)
target_link_libraries(bubble_study PRIVATE cesaro::study)
set_property(TARGET bubble bubble_study PROPERTY PRECOMPILE_HEADERS <cesaro/study/study.hpp>)  # for quick edits
