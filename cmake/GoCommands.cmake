# Builds and installs the Go commands in cmd/. Needs GO_EXECUTABLE.

# Sets the two variables to cgo's search paths for the ament packages that follow and all that they
# depend on. The binding names the libraries itself.
function(cgo_flags cflags_variable ldflags_variable)
  foreach(package IN LISTS ARGN)
    find_package(${package} REQUIRED)
  endforeach()
  # Unlike <package>_RECURSIVE_DEPENDENCIES, this misses no indirect dependency.
  get_property(found GLOBAL PROPERTY PACKAGES_FOUND)
  set(cflags "")
  set(ldflags "")
  foreach(package IN LISTS found)
    # <package>_DIR is <prefix>/share/<package>/cmake.
    get_filename_component(prefix "${${package}_DIR}/../../.." ABSOLUTE)
    if(EXISTS "${prefix}/share/ament_index/resource_index/packages/${package}")
      if(IS_DIRECTORY "${prefix}/include/${package}")
        list(APPEND cflags "'-I${prefix}/include/${package}'")
      endif()
      list(APPEND ldflags "'-L${prefix}/lib'" "'-Wl,-rpath-link,${prefix}/lib'")
    endif()
  endforeach()
  foreach(flags IN ITEMS cflags ldflags)
    list(REMOVE_DUPLICATES ${flags})
    list(JOIN ${flags} " " joined)
    set(${${flags}_variable} "${joined}" PARENT_SCOPE)
  endforeach()
endfunction()

# add_go_commands(VERSION version PURE command... ON_PATH command... CGO_PACKAGES package...)
#
# Installs every cmd/<command> to lib/<project>, where `ros2 run` looks, and those ON_PATH to bin
# too. PURE commands are built without cgo; the others link to the CGO_PACKAGES.
function(add_go_commands)
  cmake_parse_arguments(arg "" VERSION "PURE;ON_PATH;CGO_PACKAGES" ${ARGN})
  cgo_flags(cflags ldflags ${arg_CGO_PACKAGES})

  set(cmd "${PROJECT_SOURCE_DIR}/cmd")
  file(GLOB commands CONFIGURE_DEPENDS RELATIVE "${cmd}" "${cmd}/*/*.go")
  list(TRANSFORM commands REPLACE "/.*" "")
  list(REMOVE_DUPLICATES commands)
  foreach(command IN LISTS commands)
    set(binary "${PROJECT_BINARY_DIR}/go/${command}")
    if(command IN_LIST arg_PURE)
      set(environment CGO_ENABLED=0)
      set(tags "")
    else()
      set(environment CGO_ENABLED=1 "CGO_CFLAGS=-O2 -g ${cflags}" "CGO_LDFLAGS=${ldflags}")
      set(tags ros)
    endif()
    # Always run: Go knows best what is out of date.
    add_custom_target(go_${command} ALL
      COMMAND "${CMAKE_COMMAND}" -E env ${environment}
        "${GO_EXECUTABLE}" build -buildvcs=false "-tags=${tags}" -o "${binary}"
        "-ldflags=-X ${PROJECT_NAME}/internal/cli/version.Version=${arg_VERSION}" "./cmd/${command}"
      WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
      VERBATIM)
    install(PROGRAMS "${binary}" DESTINATION lib/${PROJECT_NAME})
    if(command IN_LIST arg_ON_PATH)
      install(PROGRAMS "${binary}" DESTINATION bin)
    endif()
  endforeach()
endfunction()
