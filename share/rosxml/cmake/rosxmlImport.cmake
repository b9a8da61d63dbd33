# rosxml_import(<package>...)
#
# Defines the imported target rosxml::<package>, with the flags that the package and its dependencies export.
function(rosxml_import package)
  # rosxml may ask CMake about a package. That CMake must have this project's prefixes and toolchain.
  string(JOIN ":" prefixes "$ENV{CMAKE_PREFIX_PATH}" ${CMAKE_PREFIX_PATH})
  set(settings "CMAKE_PREFIX_PATH=${prefixes}")
  if(CMAKE_TOOLCHAIN_FILE)
    list(APPEND settings "CMAKE_TOOLCHAIN_FILE=${CMAKE_TOOLCHAIN_FILE}")
  endif()
  if(CMAKE_CXX_COMPILER AND NOT CMAKE_CXX_COMPILER_ARG1)
    list(APPEND settings "CXX=${CMAKE_CXX_COMPILER}")
  endif()
  # Without the shell, env would take a program whose path has a "=" for one more setting.
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env ${settings} /bin/sh -c [[exec "$0" "$@"]]
      "${ROSXML_EXECUTABLE}" flags --format cmake "${package}" ${ARGN}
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
