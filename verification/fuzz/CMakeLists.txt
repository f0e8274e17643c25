# libFuzzer targets, each built from only the sources that it needs:
#   cmake -S . -B build/fuzz -DCMAKE_CXX_COMPILER=clang++-19 -DFDVERIFY_FUZZERS=ON
#   cmake --build build/fuzz --target fuzz_expression fuzz_table fuzz_solution
#   mkdir corpus && build/fuzz/verification/fuzz/fuzz_table corpus verification/fuzz/seeds/table
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "FDVERIFY_FUZZERS needs Clang: add -DCMAKE_CXX_COMPILER=clang++-19")
endif()

set(lib "${PROJECT_SOURCE_DIR}/lib")
set(verification "${PROJECT_SOURCE_DIR}/verification")

add_library(fuzz_settings INTERFACE)
set(checks -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz_settings INTERFACE ${checks} -O1 -gline-tables-only -UNDEBUG)
target_compile_definitions(fuzz_settings INTERFACE _GLIBCXX_ASSERTIONS)
target_link_options(fuzz_settings INTERFACE ${checks})
target_include_directories(fuzz_settings INTERFACE "${lib}/include" "${lib}/src"
                           "${verification}/include" "${verification}/src")
target_link_libraries(fuzz_settings INTERFACE fmt::fmt Boost::headers)

# A static library of the sources that the patterns match, so a target links only what it calls.
function(fuzz_library name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/(grid_function|gci|power_fit|order)\\.cpp$")
  add_library(${name} STATIC ${sources})
  fdverify_settings(${name})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${name} PUBLIC fuzz_settings)
endfunction()

fuzz_library(fuzzed_expressions "${lib}/src/expr/*.cpp")
fuzz_library(fuzzed_exact "${lib}/src/exact/*.cpp")
fuzz_library(fuzzed_support "${lib}/src/support/error.cpp" "${lib}/src/support/caret.cpp"
             "${lib}/src/support/names.cpp")
fuzz_library(fuzzed_readers "${verification}/src/tables/*.cpp" "${verification}/src/io/text.cpp")
target_link_libraries(fuzzed_expressions PUBLIC fuzzed_exact fuzzed_support)
target_link_libraries(fuzzed_exact PUBLIC fuzzed_expressions)
target_link_libraries(fuzzed_readers PUBLIC fuzzed_support)

function(fuzz_target name library)
  add_executable(fuzz_${name} ${name}.cpp)
  fdverify_settings(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE ${library})
  add_test(NAME fuzz.${name} COMMAND fuzz_${name} -runs=0 "${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name}")
endfunction()

fuzz_target(expression fuzzed_expressions)
fuzz_target(table fuzzed_readers)
fuzz_target(solution fuzzed_readers)
