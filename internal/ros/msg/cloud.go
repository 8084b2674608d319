package msg

import (
	"encoding/binary"
	"math"
)

// PointCloud2Type is the type name of a cloud of points.
const PointCloud2Type = "sensor_msgs/msg/PointCloud2"

// PointCloud2 is a sensor_msgs/PointCloud2.
type PointCloud2 struct {
	Header             Header
	Height, Width      uint32
	Fields             []PointField
	PointStep, RowStep uint32
	Data               []byte
	IsDense            bool
}

// PointField is a sensor_msgs/PointField.
type PointField struct {
	Name     string
	Offset   uint32
	Datatype uint8
	Count    uint32
}

// NewCloud returns points as one row of x, y and z.
func NewCloud(header Header, points []Point) *PointCloud2 {
	const float32Type, size = 7, 4
	count := uint32(len(points))
	c := &PointCloud2{Header: header, Height: 1, Width: count, PointStep: 3 * size, RowStep: 3 * size * count, IsDense: true}
	for i, name := range []string{"x", "y", "z"} {
		c.Fields = append(c.Fields, PointField{name, uint32(i * size), float32Type, 1})
	}
	for _, p := range points {
		for _, v := range [...]float64{p.X, p.Y, p.Z} {
			c.Data = binary.LittleEndian.AppendUint32(c.Data, math.Float32bits(float32(v)))
		}
	}
	return c
}
