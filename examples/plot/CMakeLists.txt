# The launcher finds its package by a relative path, so an installed prefix can be moved.
file(RELATIVE_PATH CESARO_BIN_TO_DATA ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
configure_file(cesaro-plot ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cesaro-plot @ONLY USE_SOURCE_PERMISSIONS)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cesaro_plot/*.py)
foreach(module IN LISTS modules ITEMS launch.py)
  configure_file(${module} ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${CESARO_BIN_TO_DATA}/cesaro/${module} COPYONLY)
endforeach()

if(CESARO_INSTALL)
  install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cesaro-plot TYPE BIN)
  install(FILES launch.py DESTINATION ${CMAKE_INSTALL_DATADIR}/cesaro)
  install(FILES ${modules} DESTINATION ${CMAKE_INSTALL_DATADIR}/cesaro/cesaro_plot)
endif()
