"""The CMake project that uses a package. It is configured, and never built."""

PROJECT_NAME = "rosxml_probe"
FLAGS_TARGET, STANDARD_TARGET = "rosxml_flags", "rosxml_standard"
SOURCE_FILE = "main.cpp"
SEARCHED_PACKAGES_FILE, SEARCHED_PREFIXES_FILE = "searched_packages", "searched_prefixes"

# The policies end at 3.22, since later ones remove Find modules that ROS packages still use.
CMAKE_LISTS = """\
cmake_minimum_required(VERSION 3.20...3.22)
project(rosxml_probe C CXX)

# The flags of the toolchain are not the package's.
set(CMAKE_BUILD_TYPE Release)
foreach(variable CMAKE_CXX_FLAGS CMAKE_EXE_LINKER_FLAGS)
  set(${variable} "")
  set(${variable}_RELEASE "")
endforeach()

find_package("${ROSXML_PACKAGE}" REQUIRED CONFIG)

# Gives the package's variable with one of these endings. Older packages write its name in capitals.
function(rosxml_exported result)
  string(TOUPPER "${ROSXML_PACKAGE}" capitals)
  set(${result} "" PARENT_SCOPE)
  foreach(ending IN LISTS ARGN)
    foreach(variable "${ROSXML_PACKAGE}_${ending}" "${capitals}_${ending}")
      if(NOT "${${variable}}" STREQUAL "")
        set(${result} "${${variable}}" PARENT_SCOPE)
        return()
      endif()
    endforeach()
  endforeach()
endfunction()

# Gives those of the names that are targets which a program can link.
function(rosxml_linkable result)
  set(targets "")
  foreach(target IN LISTS ARGN)
    if(TARGET "${target}")
      get_target_property(type "${target}" TYPE)
      if(NOT type MATCHES "EXECUTABLE|MODULE_LIBRARY|UTILITY")
        list(APPEND targets "${target}")
      endif()
    endif()
  endforeach()
  set(${result} "${targets}" PARENT_SCOPE)
endfunction()

# A package that is not ament's seldom lists its targets. Gives those with its name, such as GTest::gtest.
function(rosxml_named_targets result)
  string(TOLOWER "${ROSXML_PACKAGE}" small)
  string(REPLACE "_" "-" dashed "${small}")
  set(names "")
  foreach(name "${ROSXML_PACKAGE}" "${small}" "${dashed}")
    list(APPEND names "${ROSXML_PACKAGE}::${name}" "${name}")
  endforeach()
  list(REMOVE_DUPLICATES names)
  rosxml_linkable(targets ${names})
  set(${result} "${targets}" PARENT_SCOPE)
endfunction()

# Gives all targets in the package's namespace, but for those that need a target which its files do not provide.
function(rosxml_namespace_targets result)
  get_directory_property(imported IMPORTED_TARGETS)
  rosxml_linkable(imported ${imported})
  string(TOLOWER "${ROSXML_PACKAGE}::" namespace)
  set(targets "")
  set(broken "")
  foreach(target IN LISTS imported)
    string(TOLOWER "${target}" name)
    string(FIND "${name}" "${namespace}" position)
    if(position EQUAL 0)
      list(APPEND targets "${target}")
      get_target_property(links "${target}" INTERFACE_LINK_LIBRARIES)
      foreach(link IN LISTS links)
        if(link MATCHES "^[^$]+::" AND NOT TARGET "${link}")
          list(APPEND broken "${target}")
          message(WARNING "${target} is left out, because it needs the missing target ${link}")
          break()
        endif()
      endforeach()
    endif()
  endforeach()
  # If all are broken, CMake's own error is the answer.
  if(NOT broken STREQUAL targets)
    list(REMOVE_ITEM targets "" ${broken})
  endif()
  set(${result} "${targets}" PARENT_SCOPE)
endfunction()

function(rosxml_use program)
  # As in ament_target_dependencies, a list of targets counts instead of the older variables.
  rosxml_exported(targets TARGETS INTERFACES)
  rosxml_linkable(targets ${targets})
  if(NOT targets STREQUAL "")
    target_link_libraries(${program} PRIVATE ${targets})
    return()
  endif()

  rosxml_exported(includes INCLUDE_DIRS INCLUDE_DIR)
  rosxml_exported(options DEFINITIONS)
  rosxml_exported(folders LIBRARY_DIRS)
  rosxml_exported(link_flags LINK_FLAGS)
  rosxml_exported(libraries LIBRARIES)
  set(definitions "${options}")
  list(FILTER definitions INCLUDE REGEX "^(-D|[^-])")
  list(FILTER options EXCLUDE REGEX "^(-D|[^-])")

  rosxml_named_targets(targets)
  if(targets STREQUAL "" AND libraries STREQUAL "")
    rosxml_namespace_targets(targets)
  endif()

  target_include_directories(${program} PRIVATE ${includes})
  target_compile_definitions(${program} PRIVATE ${definitions})
  target_compile_options(${program} PRIVATE ${options})
  target_link_directories(${program} PRIVATE ${folders})
  target_link_libraries(${program} PRIVATE ${link_flags} ${targets} ${libraries})
endfunction()

foreach(program rosxml_flags rosxml_standard)
  add_executable(${program} main.cpp)
  rosxml_use(${program})
endforeach()
# CMake names a standard only if it must raise it, so this program starts from the oldest.
set_target_properties(rosxml_standard PROPERTIES CXX_STANDARD 98 SKIP_BUILD_RPATH ON)

get_property(found GLOBAL PROPERTY PACKAGES_FOUND)
get_property(not_found GLOBAL PROPERTY PACKAGES_NOT_FOUND)
file(WRITE "${CMAKE_BINARY_DIR}/searched_packages" "${found};${not_found}")
file(WRITE "${CMAKE_BINARY_DIR}/searched_prefixes" "${CMAKE_PREFIX_PATH};${CMAKE_SYSTEM_PREFIX_PATH}")
"""
