package msg

// Type names of RViz's markers.
const (
	MarkerType      = "visualization_msgs/msg/Marker"
	MarkerArrayType = "visualization_msgs/msg/MarkerArray"
)

// Values of Marker.Type.
const (
	MarkerArrow int32 = iota
	MarkerCube
	MarkerSphere
	MarkerCylinder
	MarkerLineStrip
	MarkerLineList
	MarkerCubeList
	MarkerSphereList
	MarkerPoints
	MarkerText
)

// Values of Marker.Action.
const (
	MarkerAdd       int32 = 0
	MarkerDelete    int32 = 2
	MarkerDeleteAll int32 = 3
)

// ColorRGBA is a std_msgs/ColorRGBA, each part from 0 to 1.
type ColorRGBA struct{ R, G, B, A float32 }

// Marker is a visualization_msgs/Marker.
type Marker struct {
	Header   Header
	NS       string
	ID       int32
	Type     int32
	Action   int32
	Pose     Pose
	Scale    Vector3
	Color    ColorRGBA
	Lifetime Duration // 0 is for ever
	Points   []Point
	Colors   []ColorRGBA
	Text     string
}

// MarkerArray is a visualization_msgs/MarkerArray.
type MarkerArray struct{ Markers []Marker }
