# The functions of xacro's CMake package, with their arguments, run by rosxml.

# xacro_add_xacro_file(<input> [<output>] [INORDER | LEGACY] [REMAP <name:=value>...]
#                      [OUTPUT <variable>] [DEPENDS <file or target>...])
#
# Adds a rule for <output>, and puts its absolute path in <variable>, or else in XACRO_OUTPUT_FILE.
function(xacro_add_xacro_file input)
  cmake_parse_arguments(PARSE_ARGV 1 arg "INORDER;LEGACY" "OUTPUT" "REMAP;DEPENDS")
  cmake_path(ABSOLUTE_PATH input NORMALIZE OUTPUT_VARIABLE template)

  list(POP_FRONT arg_UNPARSED_ARGUMENTS output)
  if(NOT "${arg_UNPARSED_ARGUMENTS}" STREQUAL "")
    message(WARNING "xacro_add_xacro_file ignores these arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if("${output}" STREQUAL "")
    _rosxml_default_output("${template}" output)
  endif()
  cmake_path(ABSOLUTE_PATH output BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)

  set(options "")
  if(arg_LEGACY)
    list(APPEND options --legacy)
  endif()
  if(CMAKE_GENERATOR MATCHES "Ninja")
    list(APPEND options --depfile-for ninja)
  else()
    list(APPEND options --depfile-for cmake)
  endif()
  string(SHA1 key "${output}")
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/rosxml/${key}.d")
  cmake_path(GET output FILENAME name)
  add_custom_command(
    OUTPUT "${output}"
    # The package is not installed yet, or only as it was before the last edit, so $(find) gives its sources.
    COMMAND "${ROSXML_EXECUTABLE}" xacro ${options} --package "${PROJECT_NAME}" "${PROJECT_SOURCE_DIR}"
            "${template}" ${arg_REMAP} -o "${output}" --depfile "${depfile}"
    DEPENDS "${template}" ${arg_DEPENDS}
    DEPFILE "${depfile}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Expanding ${name}"
    VERBATIM)

  if(NOT DEFINED arg_OUTPUT)
    set(arg_OUTPUT XACRO_OUTPUT_FILE)
  endif()
  set("${arg_OUTPUT}" "${output}" PARENT_SCOPE)
endfunction()

# xacro_add_files(<input>... [INORDER | LEGACY] [REMAP <name:=value>...] [DEPENDS <file or target>...]
#                 [OUTPUT <file>] [TARGET <name>] [INSTALL [DESTINATION <folder>]])
#
# Expands the inputs as part of the default build.
function(xacro_add_files)
  cmake_parse_arguments(PARSE_ARGV 0 arg "INORDER;LEGACY;INSTALL" "OUTPUT;TARGET;DESTINATION" "REMAP;DEPENDS")
  list(LENGTH arg_UNPARSED_ARGUMENTS count)
  if(DEFINED arg_OUTPUT AND count GREATER 1)
    message(FATAL_ERROR "xacro_add_files: OUTPUT names one file, but there are ${count} inputs")
  endif()
  set(order "")
  if(arg_LEGACY)
    set(order LEGACY)
  endif()

  set(outputs "")
  foreach(input IN LISTS arg_UNPARSED_ARGUMENTS)
    xacro_add_xacro_file("${input}" ${arg_OUTPUT} ${order} OUTPUT output REMAP ${arg_REMAP} DEPENDS ${arg_DEPENDS})
    list(APPEND outputs "${output}")
  endforeach()
  if(count EQUAL 0)
    return()
  endif()

  string(SHA1 key "${outputs}")
  string(SUBSTRING "${key}" 0 8 key)
  set(builder "${PROJECT_NAME}_xacro_${key}")
  add_custom_target("${builder}" ALL DEPENDS ${outputs})
  if(DEFINED arg_TARGET)
    # Early versions of xacro use the name as it is given, and later ones put the project's before it.
    _rosxml_build_with("${PROJECT_NAME}_${arg_TARGET}" "${builder}")
    if(arg_TARGET STREQUAL PROJECT_NAME)
      # The project's library often has this name, and may be added later.
      cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [==[${PROJECT_SOURCE_DIR}]==]
                                CALL _rosxml_build_with [==[${arg_TARGET}]==] [==[${builder}]==])")
    else()
      _rosxml_build_with("${arg_TARGET}" "${builder}")
    endif()
  endif()
  if(arg_INSTALL)
    xacro_install("${builder}" ${outputs} DESTINATION "${arg_DESTINATION}")
  endif()
endfunction()

# xacro_install(<target> <file>... [DESTINATION <folder>])
#
# Installs files in a folder of the project's share folder. As in xacro for ROS 2, <target> is not used.
function(xacro_install target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "DESTINATION" "")
  install(FILES ${arg_UNPARSED_ARGUMENTS} DESTINATION "share/${PROJECT_NAME}/${arg_DESTINATION}")
endfunction()

# Makes <target> build <builder>, and defines <target> if it does not exist.
function(_rosxml_build_with target builder)
  if(NOT TARGET "${target}")
    add_custom_target("${target}")
  endif()
  add_dependencies("${target}" "${builder}")
endfunction()

# The template's path less ".xacro", made relative so that the output lands in the build folder.
function(_rosxml_default_output template result)
  cmake_path(IS_PREFIX CMAKE_CURRENT_BINARY_DIR "${template}" NORMALIZE in_build)
  cmake_path(IS_PREFIX CMAKE_CURRENT_SOURCE_DIR "${template}" NORMALIZE in_sources)
  if(in_sources AND NOT in_build)
    cmake_path(RELATIVE_PATH template)
  elseif(NOT in_build)
    cmake_path(GET template FILENAME template)
  endif()
  if(NOT template MATCHES "^(.+)[.]xacro$")
    message(FATAL_ERROR "${template} does not end in .xacro, so its output needs a name")
  endif()
  set("${result}" "${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()
