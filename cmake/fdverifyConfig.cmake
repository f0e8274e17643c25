# Defines fdverify::fdverify (everything), fdverify::solvers (the solver library alone),
# fdverify::program and the function fdverify_add_cases.
include(CMakeFindDependencyMacro)

# A project in C or Fortran alone can use the program and the function, which need no library.
if(CMAKE_CXX_COMPILER_LOADED)
  find_dependency(Boost 1.74 CONFIG COMPONENTS iostreams filesystem)
  find_dependency(Eigen3 3.4 CONFIG)
  find_dependency(fmt 9 CONFIG)
  find_dependency(hwy 1.0 CONFIG)
  find_dependency(pugixml 1.13 CONFIG)
  find_dependency(TBB CONFIG)
  find_dependency(tomlplusplus 3.3 CONFIG)
  find_dependency(ZLIB)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/fdverifyTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/fdverifyAddCases.cmake")
