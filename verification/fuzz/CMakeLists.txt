# libFuzzer targets. With the sanitizers they are built by the preset `fuzz`:
#   cmake --preset fuzz && cmake --build --preset fuzz
#   mkdir corpus && build-fuzz/bin/fuzz_table corpus verification/fuzz/seeds/table
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "The fuzzers need Clang: use cmake --preset fuzz")
endif()

function(fdverify_fuzzer name source)
  add_executable(fuzz_${name} ${source})
  fdverify_settings(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE fdverify_internal)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  # Replaying the seeds keeps the targets alive, and what they once found fixed.
  add_test(NAME fuzz.${name} COMMAND fuzz_${name} -runs=0 "${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name}")
  set_tests_properties(fuzz.${name} PROPERTIES LABELS unit)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

add_custom_target(fuzzers)
foreach(name expression table solution)
  fdverify_fuzzer(${name} ${name}.cpp)
endforeach()
set(names npy npz vtk_legacy vtk_xml xdmf clawpack octave)
set(formats .npy .npz "legacy VTK" "VTK XML" XDMF "Clawpack output" "Octave text")
foreach(name format IN ZIP_LISTS names formats)
  fdverify_fuzzer(${name} solution.cpp)
  target_compile_definitions(fuzz_${name} PRIVATE "FDVERIFY_FUZZED_FORMAT=\"${format}\"")
endforeach()
