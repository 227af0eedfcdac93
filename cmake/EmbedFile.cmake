# Compiles the bytes of `file` into `target`, as `symbol` and `symbol`_size.
function(acns_embed_file target symbol file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} hex HEX)
  string(REPEAT "[0-9a-f]" 32 line)
  string(REGEX REPLACE "(${line})" "\\1\n" hex "${hex}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${hex}")
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT "#include <stddef.h>
const unsigned char @symbol@[] = {
@bytes@};
const size_t @symbol@_size = sizeof @symbol@;
")
  target_sources(${target} PRIVATE ${source})
endfunction()
