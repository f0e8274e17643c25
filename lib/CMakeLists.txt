add_library(fdverify_solvers STATIC)
add_library(fdverify::solvers ALIAS fdverify_solvers)
fdverify_sources(fdverify_solvers src)
target_include_directories(fdverify_solvers PRIVATE src internal PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(fdverify_solvers PUBLIC Eigen3::Eigen
                      PRIVATE fmt::fmt hwy::hwy TBB::tbb $<BUILD_INTERFACE:Boost::headers>)

# The kernels rely on unrolling to keep their arrays of vectors in registers, so they are optimised
# in every build but Debug. Their code needs a vector length known to the compiler, which rules out
# SVE and RVV; SSSE3 would add only compile time.
file(GLOB kernel_sources CONFIGURE_DEPENDS src/kernels/*_simd.cpp)
set(unused_targets "(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
set_source_files_properties(${kernel_sources} PROPERTIES
  COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3>
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=${unused_targets}")

# The library with its internal interface, for the rest of the project.
add_library(fdverify_solvers_internal INTERFACE)
target_include_directories(fdverify_solvers_internal INTERFACE internal)
target_link_libraries(fdverify_solvers_internal INTERFACE fdverify_solvers Boost::headers)

# With every header, for the library's own tests and benchmarks.
add_library(fdverify_solvers_private INTERFACE)
target_include_directories(fdverify_solvers_private INTERFACE src)
target_link_libraries(fdverify_solvers_private INTERFACE fdverify_solvers_internal hwy::hwy)

if(FDVERIFY_TESTS)
  fdverify_tests(lib fdverify_solvers_private)
endif()
if(FDVERIFY_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
