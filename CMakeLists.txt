cmake_minimum_required(VERSION 3.20)
project(auction_routing)

# First, so that a missing Go is the first thing reported.
include(cmake/RequireGo.cmake)
include(cmake/GoCommands.cmake)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
ament_package_xml()

set(interface_dependencies builtin_interfaces geometry_msgs std_msgs)
foreach(package IN LISTS interface_dependencies)
  find_package(${package} REQUIRED)
endforeach()
file(GLOB interfaces CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" msg/*.msg srv/*.srv)
if(interfaces)
  rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES ${interface_dependencies})
  ament_export_dependencies(rosidl_default_runtime)
endif()

add_go_commands(
  VERSION "${${PROJECT_NAME}_VERSION}"
  PURE auction
  ON_PATH auction fleet
  CGO_PACKAGES
    rcl rcl_action rcl_yaml_param_parser rcutils rmw rmw_implementation
    rosidl_runtime_c rosidl_typesupport_introspection_c)

file(GLOB data_directories CONFIGURE_DEPENDS config examples launch rqt)
if(data_directories)
  install(DIRECTORY ${data_directories} DESTINATION share/${PROJECT_NAME}
    PATTERN __pycache__ EXCLUDE)
endif()

ament_package()
