# fdverify_add_cases(FOLDER [PREFIX text] [ARGS argument...])
#
# Registers each .toml file below the folder as a CTest test with the label `fdverify`, named by the
# prefix (default "case.") and its path. ARGS go to `fdverify run`. Reports are written below
# fdverify-out in the current build folder.
function(fdverify_add_cases folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PREFIX" "ARGS")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "fdverify_add_cases: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_PREFIX)
    set(arg_PREFIX "case.")
  endif()
  get_filename_component(folder "${folder}" ABSOLUTE)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${folder}" "${folder}/*.toml")
  if(NOT files)
    message(FATAL_ERROR "fdverify_add_cases: no .toml file below ${folder}")
  endif()
  foreach(file IN LISTS files)
    string(REGEX REPLACE "\\.toml$" "" name "${arg_PREFIX}${file}")
    add_test(NAME "${name}" COMMAND fdverify::program run "${folder}/${file}"
             --out "${CMAKE_CURRENT_BINARY_DIR}/fdverify-out/${name}" ${arg_ARGS})
    set_tests_properties("${name}" PROPERTIES LABELS fdverify)
  endforeach()
endfunction()
