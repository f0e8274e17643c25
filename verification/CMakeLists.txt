add_library(fdverify_verification STATIC)
add_library(fdverify::fdverify ALIAS fdverify_verification)
fdverify_sources(fdverify_verification src)
fdverify_optimise_lightly(fdverify_verification)
target_include_directories(fdverify_verification PRIVATE src PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(fdverify_verification SYSTEM PRIVATE "${PCRE2_INCLUDE_DIR}")
target_link_libraries(fdverify_verification PUBLIC fdverify_solvers
  PRIVATE fdverify_reports fmt::fmt tomlplusplus::tomlplusplus pugixml::pugixml ZLIB::ZLIB pcre2-8
          $<BUILD_INTERFACE:nanoflann::nanoflann>
          $<BUILD_INTERFACE:fdverify_solvers_internal> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_link_libraries(fdverify_verification PRIVATE ${CMAKE_DL_LIBS} $<BUILD_INTERFACE:fdverify_formats>)

# The program carries its data, so it works wherever it is copied.
function(fdverify_embed name glob)
  set(script "${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${glob})
  add_custom_command(OUTPUT ${name}.cpp DEPENDS ${files} "${script}" VERBATIM
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} "-DGLOB=${CMAKE_CURRENT_SOURCE_DIR}/${glob}"
            -DOUTPUT=${name}.cpp -P "${script}")
  target_sources(fdverify_verification PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
endfunction()
fdverify_embed(bundled_files cases/*.toml)
fdverify_embed(problem_files problems/*.toml)
fdverify_embed(starter_files starters/*)

add_library(fdverify_internal INTERFACE)
target_include_directories(fdverify_internal INTERFACE src)
target_link_libraries(fdverify_internal INTERFACE fdverify_verification fdverify_solvers_internal
                      fdverify_reports fmt::fmt nlohmann_json::nlohmann_json)

add_executable(fdverify_program)
add_executable(fdverify::program ALIAS fdverify_program)
fdverify_sources(fdverify_program cli)
fdverify_optimise_lightly(fdverify_program)
target_link_libraries(fdverify_program PRIVATE fdverify_internal CLI11::CLI11)
set_property(SOURCE cli/main.cpp APPEND PROPERTY COMPILE_DEFINITIONS FDVERIFY_VERSION="${PROJECT_VERSION}")
set_target_properties(fdverify_program PROPERTIES OUTPUT_NAME fdverify
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

if(FDVERIFY_TESTS)
  fdverify_tests(verification fdverify_internal)
  fdverify_add_cases(cases ARGS --no-plots)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux") # the mutants' limits are set by prlimit
    add_test(NAME verification.mutation
             COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/mutation/mutate_test.py")
    set_tests_properties(verification.mutation PROPERTIES TIMEOUT 900
                         ENVIRONMENT "FDVERIFY_PROGRAM=${PROJECT_BINARY_DIR}/bin/fdverify")
  endif()
endif()
if(FDVERIFY_FUZZERS)
  add_subdirectory(fuzz)
endif()
