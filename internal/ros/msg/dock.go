package msg

// Type names of docking: Nav2's from Jazzy on, and those of the TurtleBot 4's base.
const (
	DockRobotType      = "nav2_msgs/action/DockRobot"
	UndockRobotType    = "nav2_msgs/action/UndockRobot"
	DriveOnHeadingType = "nav2_msgs/action/DriveOnHeading"
	DockType           = "irobot_create_msgs/action/Dock"
	UndockType         = "irobot_create_msgs/action/Undock"
	DockStatusType     = "irobot_create_msgs/msg/DockStatus"
)

// DockGoal is the goal of all those actions. The TurtleBot 4's have no fields.
type DockGoal struct {
	UseDockID             bool    `ros:",optional"`
	DockID                string  `ros:",optional"`
	DockType              string  `ros:",optional"`
	NavigateToStagingPose bool    `ros:",optional"`
	MaxUndockingTime      float32 `ros:",optional"` // seconds

	Target        Point   `ros:",optional"` // of DriveOnHeading, like the rest
	Speed         float32 `ros:",optional"`
	TimeAllowance Time    `ros:",optional"`
}

// DockResult is their result. Only Nav2's has these fields.
type DockResult struct {
	ErrorCode uint16 `ros:",optional"`
	ErrorMsg  string `ros:",optional"`
}

// DockStatus is an irobot_create_msgs/DockStatus.
type DockStatus struct{ IsDocked bool }
