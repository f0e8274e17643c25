find_package(benchmark CONFIG REQUIRED)
find_library(LAPACK_LIBRARY lapack REQUIRED)

# The baselines are compiled for this very machine. A shared library with hidden symbols keeps their
# copies of inline functions, Eigen's above all, apart from those of the portable build.
add_library(fdverify_baselines SHARED baselines.cpp)
target_compile_features(fdverify_baselines PRIVATE cxx_std_20)
target_compile_options(fdverify_baselines PRIVATE -O3 -march=native -ffp-contract=fast)
target_compile_definitions(fdverify_baselines PRIVATE NDEBUG)
target_link_libraries(fdverify_baselines PRIVATE Eigen3::Eigen ${LAPACK_LIBRARY})
target_link_options(fdverify_baselines PRIVATE LINKER:-Bsymbolic)
set_target_properties(fdverify_baselines PROPERTIES CXX_VISIBILITY_PRESET hidden
                                                    VISIBILITY_INLINES_HIDDEN ON)

add_executable(fdverify_benchmarks main.cpp)
fdverify_settings(fdverify_benchmarks)
target_link_libraries(fdverify_benchmarks PRIVATE fdverify_solvers_private fdverify_baselines
                                                  benchmark::benchmark)
set_target_properties(fdverify_benchmarks PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
