# find_package(cesaro) gives cesaro::cesaro; COMPONENTS io, study, cli and mpi give cesaro::io and so on.
# Set CESARO_OPENMP to OFF beforehand to do without threads.

include("${CMAKE_CURRENT_LIST_DIR}/cesaroDependencies.cmake")
set(_cesaro_sources "${CMAKE_CURRENT_LIST_DIR}/src")

cesaro_provide(core cesaro_NOT_FOUND_MESSAGE)
if(cesaro_NOT_FOUND_MESSAGE)
  set(cesaro_FOUND FALSE)
  return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/cesaroTargets.cmake")

foreach(_cesaro_component IN LISTS cesaro_FIND_COMPONENTS)
  if(_cesaro_component MATCHES "^(io|study|cli|mpi)$")
    cesaro_provide(${_cesaro_component} _cesaro_missing)
  else()
    set(_cesaro_missing "cesaro has no component '${_cesaro_component}'; it has io, study, cli and mpi.")
  endif()
  set(cesaro_${_cesaro_component}_FOUND TRUE)
  if(_cesaro_missing)
    set(cesaro_${_cesaro_component}_FOUND FALSE)
    if(cesaro_FIND_REQUIRED_${_cesaro_component})
      set(cesaro_FOUND FALSE)
      set(cesaro_NOT_FOUND_MESSAGE "${_cesaro_missing}")
    endif()
  endif()
endforeach()
