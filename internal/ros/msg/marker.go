package msg

import "image/color"

// MarkerArrayType is the type name of RViz's markers.
const MarkerArrayType = "visualization_msgs/msg/MarkerArray"

// Values of Marker.Type.
const (
	MarkerArrow      int32 = 0
	MarkerCylinder   int32 = 3
	MarkerLineStrip  int32 = 4
	MarkerCubeList   int32 = 6
	MarkerSphereList int32 = 7
	MarkerText       int32 = 9
)

// MarkerDeleteAll is a value of Marker.Action, whose zero adds the marker.
const MarkerDeleteAll int32 = 3

// ColorRGBA is a std_msgs/ColorRGBA, each part from 0 to 1.
type ColorRGBA struct{ R, G, B, A float32 }

// NewColor converts c.
func NewColor(c color.RGBA) ColorRGBA {
	return ColorRGBA{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, float32(c.A) / 255}
}

// Marker is a visualization_msgs/Marker.
type Marker struct {
	Header Header
	NS     string
	ID     int32
	Type   int32
	Action int32
	Pose   Pose
	Scale  Vector3
	Color  ColorRGBA
	Points []Point
	Colors []ColorRGBA
	Text   string
}

// MarkerArray is a visualization_msgs/MarkerArray.
type MarkerArray struct{ Markers []Marker }
