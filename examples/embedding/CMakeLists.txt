cmake_minimum_required(VERSION 3.22)
project(host LANGUAGES CXX)

find_package(cesaro 1.0 REQUIRED)
find_package(Threads REQUIRED)

# cesaro adds no flags of its own. For speed, configure with -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS=-march=native.
add_executable(host host.cpp)
target_link_libraries(host PRIVATE cesaro::cesaro Threads::Threads)

enable_testing()
add_test(NAME host COMMAND host)
