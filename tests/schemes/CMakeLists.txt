add_library(cesaro_schemes STATIC schemes.cpp)
target_include_directories(cesaro_schemes INTERFACE .)
target_link_libraries(cesaro_schemes PUBLIC cesaro_compiled)
