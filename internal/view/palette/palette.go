// Package palette gives each robot the same colour in pictures, RViz and replays.
package palette

import "image/color"

// Size is the number of colours. Further robots share them.
const Size = len(colours)

// Okabe and Ito's colours for colour-blind readers, less yellow, which is faint on white.
var colours = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff},
	{0xd5, 0x5e, 0x00, 0xff},
	{0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff},
	{0x56, 0xb4, 0xe9, 0xff},
	{0x00, 0x00, 0x00, 0xff},
}

// Robot returns the colour of the robot that is at index i by name.
func Robot(i int) color.RGBA { return colours[i%Size] }
