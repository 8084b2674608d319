package ros

// SplitArgs separates a command line into the program's own arguments and those
// of ROS, which run from each "--ros-args" to the next "--".
func SplitArgs(args []string) (own, ros []string) {
	inside := false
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
