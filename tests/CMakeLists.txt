# Labels: `quick` tests also run with the sanitizers, with clang and on baseline lanes. `slow` ones do not, and `long`
# ones, which compile much, run only in `./run test long`.

find_package(Catch2 REQUIRED)
if(NOT CESARO_PYTHON)
  message(FATAL_ERROR "The tests need a python3 with h5py and matplotlib (Debian: python3-h5py python3-matplotlib).")
endif()

add_library(cesaro_test_main OBJECT unit/main.cpp)
target_link_libraries(cesaro_test_main PUBLIC Catch2::Catch2)
target_compile_features(cesaro_test_main PUBLIC cxx_std_20)
target_compile_options(cesaro_test_main PRIVATE -O0)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/*_test.cpp)
add_executable(cesaro_tests ${unit_tests})
target_link_libraries(cesaro_tests PRIVATE cesaro_schemes cesaro_test_main)
target_compile_definitions(cesaro_tests PRIVATE CESARO_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                                                $<$<CONFIG:Sanitize>:CESARO_SANITIZED>)
# The schemes come optimised from their library, and the tests' own code need not be.
target_compile_options(cesaro_tests PRIVATE $<IF:$<CONFIG:Sanitize>,-O0,-O1>)

# CTest runs tests side by side, so each has one thread unless it asks for more, and then it gets them all.
function(cesaro_test name label)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment OMP_NUM_THREADS=1 OMP_DYNAMIC=false OMP_WAIT_POLICY=passive PYTHONDONTWRITEBYTECODE=1
                  LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/foreign_leaks.txt:print_suppressions=0
                  CESARO_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} CESARO_BUILD=${PROJECT_BINARY_DIR}
                  CXX=${CMAKE_CXX_COMPILER} MPIEXEC=${MPIEXEC_EXECUTABLE} CESARO_PYTHON=${CESARO_PYTHON})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 1200 ENVIRONMENT "${environment}")
endfunction()

foreach(tag IN ITEMS reconstruction flux accuracy bits solver problems policies analysis measure ensemble io
                     symmetry variables limits 3d viscous random surface study threads walls lanes cautions)
  cesaro_test(unit.${tag} quick cesaro_tests [${tag}] --warn NoAssertions)
endforeach()
foreach(tag IN ITEMS accuracy-slow tubes-slow hard-slow variables-slow 3d-slow random-slow viscous-slow
                     limits-slow cautions-slow)
  cesaro_test(unit.${tag} slow cesaro_tests [${tag}] --warn NoAssertions)
endforeach()

function(cesaro_python_test folder name label)
  cesaro_test(${folder}.${name} ${label} ${CESARO_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/test_${name}.py)
endfunction()

cesaro_python_test(program files quick)
cesaro_python_test(program bad_input quick)
cesaro_python_test(program resume slow)
foreach(name IN ITEMS foreign_files viewers flags cautions)
  cesaro_python_test(program ${name} quick)
endforeach()
foreach(name IN ITEMS continuing clusters statistics foreign_files_3d plot package write_initial figures python_manual slices spectra
                      study_figures)
  cesaro_python_test(program ${name} slow)
endforeach()
if(TARGET cesaro_avx2)
  cesaro_python_test(program lanes quick)
endif()
if(CESARO_MPI)
  add_executable(one_rank_throws program/one_rank_throws.cpp)
  target_link_libraries(one_rank_throws PRIVATE cesaro_schemes cesaro::mpi)
  target_compile_options(one_rank_throws PRIVATE -O1)
  cesaro_python_test(program mpi slow)
endif()
# tests/portability/run builds these in its own ways. The target is for the linter.
add_library(cesaro_portability OBJECT EXCLUDE_FROM_ALL portability/check.cpp portability/own_policies.cpp
                                                       portability/parallel_hdf5.cpp)
target_link_libraries(cesaro_portability PRIVATE cesaro::io)
cesaro_test(project.portability long ${CMAKE_CURRENT_SOURCE_DIR}/portability/run)
cesaro_python_test(project layout quick)
cesaro_python_test(project errors slow)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  cesaro_python_test(project avx512 slow)
endif()
cesaro_python_test(project headers long)
cesaro_python_test(project packaging slow)
if(CESARO_MPI)
  cesaro_python_test(project own_flux long)
endif()
