# rosxml_import(<package>...)
#
# Defines the imported target rosxml::<package>, with the flags that the package and its dependencies export.
function(rosxml_import package)
  execute_process(
    COMMAND "${ROSXML_EXECUTABLE}" flags --format cmake "${package}" ${ARGN}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    RESULT_VARIABLE status
    OUTPUT_VARIABLE script
    ERROR_VARIABLE messages)
  if(NOT status EQUAL 0)
    # CMake re-wraps lines that are not indented.
    string(REPLACE "\n" "\n " messages " ${messages}")
    message(FATAL_ERROR "rosxml flags failed (${status}):\n${messages}")
  elseif(NOT messages STREQUAL "")
    message(NOTICE "${messages}")
  endif()
  cmake_language(EVAL CODE "${script}")
endfunction()
