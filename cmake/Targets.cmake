# Adds every .cpp file below the folders to the target, with the project's own compiler settings.
# A folder is one unity group, so file-local names must be unique within it. Files named *_simd.cpp
# include themselves once for each instruction set and so stand alone.
function(fdverify_sources target)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
    target_sources(${target} PRIVATE ${sources})
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH parent)
      cmake_path(RELATIVE_PATH parent BASE_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
      string(MAKE_C_IDENTIFIER "${parent}" group)
      if(NOT source MATCHES "_simd\\.cpp$")
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
  fdverify_settings(${target})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FDVERIFY_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# Contraction is off so that a*b + c rounds alike on every machine; kernels ask for FMA by name.
function(fdverify_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -ffp-contract=off
                                           -fno-math-errno $<$<BOOL:${FDVERIFY_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
endfunction()

# For code outside the inner loops, where -O3 doubles the time to build and gains next to nothing.
function(fdverify_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# One Boost.Test program, and one CTest test labelled `unit`, for each folder of tests/.
# tests/support holds shared headers and tests/data holds files.
function(fdverify_tests prefix)
  file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE
       "${CMAKE_CURRENT_SOURCE_DIR}/tests" tests/*)
  list(FILTER folders EXCLUDE REGEX "^(support|data)$|\\.")
  foreach(folder IN LISTS folders)
    set(target test_${prefix}_${folder})
    add_executable(${target} $<TARGET_OBJECTS:fdverify_test_main>)
    fdverify_sources(${target} tests/${folder})
    fdverify_optimise_lightly(${target})
    target_include_directories(${target} PRIVATE tests)
    target_link_libraries(${target} PRIVATE ${ARGN} fmt::fmt Boost::unit_test_framework)
    add_test(NAME ${prefix}.${folder} COMMAND ${target})
    set_tests_properties(${prefix}.${folder} PROPERTIES LABELS unit TIMEOUT 900 ENVIRONMENT
      "FDVERIFY_SOURCE=${PROJECT_SOURCE_DIR};FDVERIFY_PROGRAM=${PROJECT_BINARY_DIR}/bin/fdverify")
  endforeach()
endfunction()

if(FDVERIFY_TESTS)
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/test_main.cpp" CONTENT
       "#define BOOST_TEST_MODULE fdverify\n#include <boost/test/unit_test.hpp>\n")
  add_library(fdverify_test_main OBJECT "${PROJECT_BINARY_DIR}/test_main.cpp")
  target_link_libraries(fdverify_test_main PRIVATE Boost::unit_test_framework)
endif()
