// Package ros is a small binding to ROS 2's C client library, rcl.
//
// It builds with the tag "ros", and with CGO_CFLAGS and CGO_LDFLAGS naming the
// headers and libraries of ROS 2 Humble or later.
//
// # Messages
//
// There is no generated code. An endpoint loads its type, such as
// "nav_msgs/msg/Path", at run time and maps a plain Go struct onto it:
//
//   - Fields match by name, ignoring case and underscores: FrameID is frame_id.
//     The tag `ros:"name"` gives another name and `ros:"-"` skips the field.
//     Embedded structs are flattened.
//   - Kinds match exactly, and may be named types. A sequence is a slice, a
//     fixed array is an array, and byte and char are uint8.
//   - A message field that the struct lacks keeps its default. A struct field
//     that the message lacks is an error, unless tagged `ros:",optional"`.
//
// A mismatch is reported when the endpoint is made.
//
// # Goroutines
//
// [Node.Spin] runs every callback, one at a time, on its own goroutine. Make
// endpoints and use actions there, or while Spin is not running. Publishing,
// calling and answering services, logging, graph queries and [Node.Post] are
// safe from any goroutine. Endpoints last until [Node.Close].
package ros
