cmake_minimum_required(VERSION 3.25)
project(fdverify VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Verification and convergence testing for finite-difference PDE solvers")

option(FDVERIFY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FDVERIFY_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(FDVERIFY_BENCHMARKS "Build the benchmarks" OFF)
option(FDVERIFY_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(FDVERIFY_WERROR "Treat warnings as errors" OFF)
option(FDVERIFY_UNITY "Compile each folder as one unit, which makes a full build much faster" ON)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/fdverifyAddCases.cmake)

if(FDVERIFY_TESTS)
  enable_testing()
endif()

add_subdirectory(lib)
add_subdirectory(reports)
add_subdirectory(verification)

if(FDVERIFY_INSTALL)
  include(cmake/Package.cmake)
endif()
