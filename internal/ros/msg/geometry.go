package msg

import "math"

// Type names of geometry.
const (
	PointStampedType              = "geometry_msgs/msg/PointStamped"
	PoseStampedType               = "geometry_msgs/msg/PoseStamped"
	PoseArrayType                 = "geometry_msgs/msg/PoseArray"
	PoseWithCovarianceStampedType = "geometry_msgs/msg/PoseWithCovarianceStamped"
	TFMessageType                 = "tf2_msgs/msg/TFMessage"
)

// Point is a geometry_msgs/Point.
type Point struct{ X, Y, Z float64 }

// Vector3 is a geometry_msgs/Vector3.
type Vector3 = Point

// Quaternion is a geometry_msgs/Quaternion. Its zero value is not a rotation:
// use FromYaw(0).
type Quaternion struct{ X, Y, Z, W float64 }

// FromYaw returns the rotation by yaw radians about the vertical.
func FromYaw(yaw float64) Quaternion {
	sin, cos := math.Sincos(yaw / 2)
	return Quaternion{Z: sin, W: cos}
}

// Yaw returns the heading, from -π to π. The quaternion need not be of unit
// length, and the zero quaternion gives 0.
func (q Quaternion) Yaw() float64 {
	return math.Atan2(2*(q.W*q.Z+q.X*q.Y), q.W*q.W+q.X*q.X-q.Y*q.Y-q.Z*q.Z)
}

// Pose is a geometry_msgs/Pose.
type Pose struct {
	Position    Point
	Orientation Quaternion
}

// NewPose returns a pose on the floor.
func NewPose(x, y, yaw float64) Pose { return Pose{Point{X: x, Y: y}, FromYaw(yaw)} }

// PointStamped is a geometry_msgs/PointStamped.
type PointStamped struct {
	Header Header
	Point  Point
}

// PoseStamped is a geometry_msgs/PoseStamped.
type PoseStamped struct {
	Header Header
	Pose   Pose
}

// PoseArray is a geometry_msgs/PoseArray.
type PoseArray struct {
	Header Header
	Poses  []Pose
}

// PoseWithCovariance is a geometry_msgs/PoseWithCovariance.
type PoseWithCovariance struct {
	Pose Pose
}

// PoseWithCovarianceStamped is a geometry_msgs/PoseWithCovarianceStamped. It fits nav_msgs/Odometry too.
type PoseWithCovarianceStamped struct {
	Header Header
	Pose   PoseWithCovariance
}

// Transform is a geometry_msgs/Transform.
type Transform struct {
	Translation Vector3
	Rotation    Quaternion
}

// TransformStamped is a geometry_msgs/TransformStamped.
type TransformStamped struct {
	Header       Header
	ChildFrameID string
	Transform    Transform
}

// TFMessage is a tf2_msgs/TFMessage.
type TFMessage struct{ Transforms []TransformStamped }
