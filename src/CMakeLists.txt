# A static library for each folder. A folder uses only those named before it.
function(acns_module name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.c)
  add_library(acns_${name} STATIC ${sources})
  target_include_directories(acns_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(acns_${name} PUBLIC ${ARGN})
endfunction()

acns_module(base m)
acns_module(case acns_base acns::muparser acns::yaml)
acns_module(mesh acns_case)
