find_package(CLI11 QUIET)
if(NOT CLI11_FOUND)
  message(FATAL_ERROR "The cesaro program needs CLI11 (Debian: libcli11-dev). For the library alone, set CESARO_PROGRAMS=OFF.")
endif()

add_library(cesaro_schemes STATIC schemes_2d.cpp schemes_1d.cpp)
target_include_directories(cesaro_schemes INTERFACE .)
target_link_libraries(cesaro_schemes PUBLIC cesaro_own)

add_executable(cesaro_program study.cpp options.cpp run.cpp setup.cpp tables.cpp list.cpp main.cpp output_folder.cpp
                              process.cpp progress.cpp lzf_filter.cpp)
set_target_properties(cesaro_program PROPERTIES OUTPUT_NAME cesaro)
target_compile_definitions(cesaro_program PRIVATE CESARO_VERSION="${PROJECT_VERSION}")
target_link_libraries(cesaro_program PRIVATE cesaro_schemes cesaro::io CLI11::CLI11)

# Nothing in these runs per cell, and they compile in half the time.
set_source_files_properties(options.cpp tables.cpp list.cpp main.cpp output_folder.cpp PROPERTIES COMPILE_OPTIONS -O0)

if(CESARO_MPI)
  target_compile_definitions(cesaro_program PRIVATE CESARO_WITH_MPI)
  target_link_libraries(cesaro_program PRIVATE cesaro::mpi)
endif()

find_path(CESARO_LZF_INCLUDE lzf.h PATH_SUFFIXES liblzf)
find_library(CESARO_LZF_LIBRARY lzf)
if(CESARO_LZF_INCLUDE AND CESARO_LZF_LIBRARY)
  target_compile_definitions(cesaro_program PRIVATE CESARO_WITH_LZF)
  target_include_directories(cesaro_program SYSTEM PRIVATE ${CESARO_LZF_INCLUDE})
  target_link_libraries(cesaro_program PRIVATE ${CESARO_LZF_LIBRARY})
endif()

if(CESARO_INSTALL)
  install(TARGETS cesaro_program)
endif()
