# A package named PACKAGE with the one type INTERFACE. tools/build-stand-ins gathers its files.
cmake_minimum_required(VERSION 3.20)
project(${PACKAGE})

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(geometry_msgs REQUIRED)
rosidl_generate_interfaces(${PROJECT_NAME} ${INTERFACE}
  DEPENDENCIES builtin_interfaces geometry_msgs std_msgs)
ament_package()
