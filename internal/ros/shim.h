// What cgo cannot do itself: call function pointers and variadic functions,
// and tell the distros apart.
#pragma once

#include <dlfcn.h>
#include <stdlib.h>

#include <rcl/error_handling.h>
#include <rcl/graph.h>
#include <rcl/logging.h>
#include <rcl/logging_rosout.h>
#include <rcl/rcl.h>
#include <rcl_action/rcl_action.h>
#include <rcl_yaml_param_parser/parser.h>
#include <rcutils/logging.h>
#include <rmw/rmw.h>
#include <rosidl_typesupport_introspection_c/field_types.h>
#include <rosidl_typesupport_introspection_c/message_introspection.h>

typedef rosidl_typesupport_introspection_c__MessageMembers shim_members;
typedef rosidl_typesupport_introspection_c__MessageMember shim_member;

static inline const void *shim_get_handle(void *getter) {
  return ((const void *(*)(void))getter)();
}

static inline void shim_init(const shim_members *type, void *message) {
  type->init_function(message, ROSIDL_RUNTIME_C_MSG_INIT_ALL);
}

static inline void shim_fini(const shim_members *type, void *message) {
  type->fini_function(message);
}

// Sequences are reached through their accessors, as their layout varies.
static inline size_t shim_length(const shim_member *member, void *field) {
  return member->size_function(field);
}

static inline void *shim_first(const shim_member *member, void *field) {
  return member->get_function(field, 0);
}

static inline bool shim_resize(const shim_member *member, void *field, size_t length) {
  return member->resize_function(field, length);
}

// The library that has rmw_deserialize differs between builds of ROS 2, but rcl has loaded it.
static inline void *shim_deserializer(void) { return dlsym(dlopen(NULL, RTLD_LAZY), "rmw_deserialize"); }

static inline rcl_ret_t shim_deserialize(void *function, const rmw_serialized_message_t *bytes,
                                         const rosidl_message_type_support_t *type, void *message) {
  return ((__typeof__(&rmw_deserialize))function)(bytes, type, message);
}

static inline void shim_log(int severity, const char *logger, const char *function,
                            const char *file, size_t line, const char *text) {
  rcutils_log_location_t location = {
      .function_name = function, .file_name = file, .line_number = line};
  rcutils_log(&location, severity, logger, "%s", text);
}

// After Humble, which has no type hashes, rcl leaves the /rosout publisher and
// the type description service to its caller.
#if __has_include(<rosidl_runtime_c/type_hash.h>)

#define SHIM_DESCRIBES_TYPES 1

static inline rcl_ret_t shim_rosout_init(rcl_node_t *node) {
  return rcl_logging_rosout_enabled() ? rcl_logging_rosout_init_publisher_for_node(node) : RCL_RET_OK;
}

static inline rcl_ret_t shim_rosout_fini(rcl_node_t *node) {
  return rcl_logging_rosout_enabled() ? rcl_logging_rosout_fini_publisher_for_node(node) : RCL_RET_OK;
}

static inline rcl_ret_t shim_describer_init(rcl_service_t *service, rcl_node_t *node) {
  return rcl_node_type_description_service_init(service, node);
}

static inline void shim_describe(rcl_node_t *node, rmw_request_id_t *id, void *request, void *response) {
  rcl_node_type_description_service_handle_request(node, id, request, response);
}

#else

#define SHIM_DESCRIBES_TYPES 0

static inline rcl_ret_t shim_rosout_init(rcl_node_t *node) { return RCL_RET_OK; }
static inline rcl_ret_t shim_rosout_fini(rcl_node_t *node) { return RCL_RET_OK; }
static inline rcl_ret_t shim_describer_init(rcl_service_t *service, rcl_node_t *node) {
  return RCL_RET_UNSUPPORTED;
}
static inline void shim_describe(rcl_node_t *node, rmw_request_id_t *id, void *request, void *response) {}

#endif
