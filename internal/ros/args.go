package ros

// SplitArgs separates a command line into the program's own arguments and those
// of ROS, which run from each "--ros-args" to the next "--". own is never nil,
// which a parser of flags might take for "all of os.Args".
func SplitArgs(args []string) (own, ros []string) {
	own, inside := []string{}, false
	for _, arg := range args {
		if inside || arg == "--ros-args" {
			ros = append(ros, arg)
			inside = arg != "--"
		} else {
			own = append(own, arg)
		}
	}
	return own, ros
}
