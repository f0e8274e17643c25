add_library(fdverify_solvers STATIC)
add_library(fdverify::solvers ALIAS fdverify_solvers)
fdverify_sources(fdverify_solvers src)
target_include_directories(fdverify_solvers PRIVATE src PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(fdverify_solvers PUBLIC Eigen3::Eigen
                      PRIVATE fmt::fmt hwy::hwy TBB::tbb $<BUILD_INTERFACE:Boost::headers>)

# The library with its internal headers, for the rest of the project.
add_library(fdverify_solvers_internal INTERFACE)
target_include_directories(fdverify_solvers_internal INTERFACE src)
target_link_libraries(fdverify_solvers_internal INTERFACE fdverify_solvers hwy::hwy Boost::headers)

if(FDVERIFY_TESTS)
  fdverify_tests(lib fdverify_solvers_internal)
endif()
if(FDVERIFY_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
