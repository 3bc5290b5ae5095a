# Flags for the project's own programs. None of them reaches a consumer.

set(CESARO_ARCH "" CACHE STRING "-march of the project's own programs, such as native or x86-64-v3; empty runs anywhere")
option(CESARO_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(cesaro_own INTERFACE)
target_link_libraries(cesaro_own INTERFACE cesaro::cesaro)
target_compile_options(cesaro_own INTERFACE -Wall -Wextra -Wpedantic -ffp-contract=fast
                       $<$<BOOL:${CESARO_ARCH}>:-march=${CESARO_ARCH}> $<$<BOOL:${CESARO_WERROR}>:-Werror>)

# The study and the commands share a third of their code and most of their headers, so here they are compiled together.
set(cesaro_jobs ${PROJECT_BINARY_DIR}/jobs.cpp)
file(CONFIGURE OUTPUT ${cesaro_jobs} @ONLY CONTENT
     "#include \"@_cesaro_sources@/studies.cpp\"\n#include \"@_cesaro_sources@/commands.cpp\"\n")

# The sources of cesaro::cli as a library, with any further arguments as flags for it and for all that links it.
function(cesaro_compile_once name)
  add_library(${name} STATIC ${cesaro_jobs} ${_cesaro_sources}/interpolations.cpp ${_cesaro_sources}/flags.cpp)
  set_property(SOURCE ${cesaro_jobs} PROPERTY COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O1>")
  set_target_properties(${name} PROPERTIES CESARO_SHARES_study ON CESARO_SHARES_cli ON)
  target_link_libraries(${name} PRIVATE cesaro::cli PUBLIC cesaro_own cesaro::io Threads::Threads $<TARGET_NAME_IF_EXISTS:cesaro::mpi>)
  target_compile_definitions(${name} INTERFACE CESARO_DETAIL_ENGINE_DOUBLE CESARO_DETAIL_COMPILED_STUDY CESARO_DETAIL_COMPILED_CLI)
  target_compile_options(${name} PUBLIC ${ARGN})
endfunction()

# The program, the tests, the examples and the benchmarks share this one.
cesaro_compile_once(cesaro_compiled)

# The first python3 on PATH may lack the system's modules, so take the first that has them.
string(REPLACE ":" ";" python_folders "$ENV{PATH}:/usr/bin")
foreach(folder IN LISTS python_folders)
  if(NOT CESARO_PYTHON AND EXISTS ${folder}/python3)
    execute_process(COMMAND ${folder}/python3 -c "import h5py, matplotlib" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
      set(CESARO_PYTHON ${folder}/python3 CACHE FILEPATH "A Python with h5py and matplotlib, for the tests" FORCE)
    endif()
  endif()
endforeach()
