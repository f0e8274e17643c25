# cmake -S . -B build && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.25)
project(my_solver LANGUAGES CXX)

find_package(fdverify REQUIRED)
find_package(Boost CONFIG REQUIRED COMPONENTS unit_test_framework)
enable_testing()

add_executable(test_upwind test_upwind.cpp)
target_link_libraries(test_upwind PRIVATE fdverify::fdverify Boost::unit_test_framework)
add_test(NAME upwind COMMAND test_upwind)

# One more test for each case file in the folder.
fdverify_add_cases(cases)
