acns_find(cmocka cmocka.h cmocka)

# unit/FOLDER/test_NAME.c tests src/FOLDER, as the program FOLDER_NAME. Other sources in
# unit/FOLDER are helpers of that folder's tests.
file(GLOB unit_tests CONFIGURE_DEPENDS unit/*/test_*.c)
foreach(source IN LISTS unit_tests)
  string(REGEX MATCH "unit/([a-z]+)/test_([a-z0-9_]+)\\.c$" _ ${source})
  set(folder ${CMAKE_MATCH_1})
  set(name ${folder}_${CMAKE_MATCH_2})
  file(GLOB helpers CONFIGURE_DEPENDS unit/${folder}/*.c)
  list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
  add_executable(${name} ${source} ${helpers})
  target_include_directories(${name} PRIVATE unit)
  target_compile_definitions(${name} PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE acns_${folder} acns::cmocka)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 600)
endforeach()

# fuzz/fuzz_FOLDER.c fuzzes src/FOLDER. The test replays fuzz/corpus/FOLDER.
if(ACNS_FUZZ)
  file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/fuzz_*.c)
  foreach(source IN LISTS fuzzers)
    string(REGEX MATCH "fuzz_([a-z]+)\\.c$" _ ${source})
    set(folder ${CMAKE_MATCH_1})
    add_executable(fuzz_${folder} ${source})
    target_link_libraries(fuzz_${folder} PRIVATE acns_${folder})
    target_link_options(fuzz_${folder} PRIVATE -fsanitize=fuzzer)
    add_test(NAME fuzz_${folder}
      COMMAND fuzz_${folder} -runs=0 ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus/${folder})
    set_tests_properties(fuzz_${folder} PROPERTIES LABELS fuzz TIMEOUT 600)
  endforeach()
endif()
