# sparsecheck's front end for CMake 3.17 or later. It belongs beside sparsecheck.hpp.

include_guard(DIRECTORY)
enable_language(CXX)
enable_testing()
set(SPARSECHECK_INCLUDE_DIR "${CMAKE_CURRENT_LIST_DIR}")

# sparsecheck_add_test(NAME SOURCE... [LIBRARIES TARGET...] [OPTIONS OPTION...])
#
# Builds the adapter NAME, and adds a test that runs `sparsecheck check` on it with the OPTIONS.
# CTest looks for the command on the PATH, so that a build without it still works.
function(sparsecheck_add_test name)
  if(DEFINED BUILD_TESTING AND NOT BUILD_TESTING)
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LIBRARIES;OPTIONS")
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  # Commands can then name it, wherever the project puts its other programs.
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "$<1:${CMAKE_CURRENT_BINARY_DIR}>")
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_include_directories(${name} PRIVATE "${SPARSECHECK_INCLUDE_DIR}")
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
  add_test(
    NAME ${name}
    COMMAND sparsecheck check ${arg_OPTIONS} -- $<TARGET_FILE:${name}>
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endfunction()
