# Sets GO_EXECUTABLE to a Go that can build go.mod, or stops with the fix.
# Also runs alone: cmake -P cmake/RequireGo.cmake

get_filename_component(go_module "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)
file(STRINGS "${go_module}/go.mod" go_needed REGEX "^go [0-9]")
string(REGEX MATCH "[0-9.]+" go_needed "${go_needed}")
set(go_fix "Install Go ${go_needed} or newer from https://go.dev/dl/ and put its bin directory first on PATH.")

# Searched anew each time, so that the fix works without clearing the build directory.
unset(GO_EXECUTABLE CACHE)
find_program(GO_EXECUTABLE go PATHS ENV PATH NO_DEFAULT_PATH)
if(NOT GO_EXECUTABLE)
  message(FATAL_ERROR " Go is not on PATH.\n ${go_fix}")
endif()

# Asked inside the module, where Go 1.21 and later may switch to a newer toolchain by themselves.
execute_process(COMMAND "${GO_EXECUTABLE}" version
  WORKING_DIRECTORY "${go_module}" OUTPUT_VARIABLE go_output ERROR_VARIABLE go_output)
if(NOT go_output MATCHES "go version [^\n]*go([0-9]+\\.[0-9.]+)")
  message(FATAL_ERROR " ${GO_EXECUTABLE} cannot build this package.\n ${go_fix}\n It said: ${go_output}")
elseif(CMAKE_MATCH_1 VERSION_LESS go_needed)
  message(FATAL_ERROR " ${GO_EXECUTABLE} is Go ${CMAKE_MATCH_1}, which is too old.\n ${go_fix}")
endif()
