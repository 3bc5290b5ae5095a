add_executable(cesaro_program main.cpp)
set_target_properties(cesaro_program PROPERTIES OUTPUT_NAME cesaro)
target_compile_definitions(cesaro_program PRIVATE CESARO_VERSION="${PROJECT_VERSION}")
target_link_libraries(cesaro_program PRIVATE cesaro_compiled)

if(CESARO_INSTALL)
  install(TARGETS cesaro_program)
endif()
