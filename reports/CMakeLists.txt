add_library(fdverify_reports STATIC)
fdverify_sources(fdverify_reports src)
target_include_directories(fdverify_reports PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/src>)
target_include_directories(fdverify_reports SYSTEM PRIVATE ${GNUPLOT_IOSTREAM_INCLUDE_DIR})
target_link_libraries(fdverify_reports PRIVATE fmt::fmt Boost::iostreams Boost::filesystem)

if(FDVERIFY_TESTS)
  fdverify_tests(reports fdverify_reports)
endif()
