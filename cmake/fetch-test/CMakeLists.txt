# For scripts/test-package: takes fdverify from the git URL, checks that it behaves as a guest, and
# builds the project CONSUMER against it.
cmake_minimum_required(VERSION 3.25)
project(fetch_test CXX)
enable_testing()

set(flags_before "${CMAKE_CXX_FLAGS}")
include(FetchContent)
FetchContent_Declare(fdverify GIT_REPOSITORY "${URL}" GIT_TAG main OVERRIDE_FIND_PACKAGE)
FetchContent_MakeAvailable(fdverify)

get_directory_property(options COMPILE_OPTIONS)
get_target_property(passed_on fdverify::fdverify INTERFACE_COMPILE_OPTIONS)
if(options OR passed_on OR CMAKE_BUILD_TYPE OR NOT CMAKE_CXX_FLAGS STREQUAL flags_before)
  message(FATAL_ERROR "fdverify changed this project's compiler settings")
endif()
if(TARGET fdverify_test_main)
  message(FATAL_ERROR "fdverify builds its tests as a subproject")
endif()

add_subdirectory("${CONSUMER}" consumer)
