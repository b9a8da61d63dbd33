# find_package(rosxml) sets ROSXML_EXECUTABLE, and defines rosxml_import and xacro's CMake functions.

if(CMAKE_VERSION VERSION_LESS 3.20)
  set(rosxml_FOUND FALSE)
  set(rosxml_NOT_FOUND_MESSAGE "rosxml needs CMake 3.20 or later, for depfiles under Make.")
  return()
endif()
# Functions keep the policies under which they were defined, whatever their caller's are.
cmake_policy(VERSION 3.20...3.31)

# The command that was installed with this file comes before any other.
get_filename_component(_rosxml_bin "${CMAKE_CURRENT_LIST_DIR}/../../../bin" ABSOLUTE)
find_program(ROSXML_EXECUTABLE rosxml PATHS "${_rosxml_bin}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
find_program(ROSXML_EXECUTABLE rosxml NO_CMAKE_FIND_ROOT_PATH)
mark_as_advanced(ROSXML_EXECUTABLE)
unset(_rosxml_bin)
if(NOT ROSXML_EXECUTABLE)
  set(rosxml_FOUND FALSE)
  set(rosxml_NOT_FOUND_MESSAGE "The rosxml command is not on PATH. Set ROSXML_EXECUTABLE to it.")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/rosxmlImport.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/rosxmlXacro.cmake")
