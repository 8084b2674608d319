package msg

// Type names of navigation.
const (
	OdometryType             = "nav_msgs/msg/Odometry"
	PathType                 = "nav_msgs/msg/Path"
	LaserScanType            = "sensor_msgs/msg/LaserScan"
	OccupancyGridType        = "nav_msgs/msg/OccupancyGrid"
	OccupancyGridUpdateType  = "map_msgs/msg/OccupancyGridUpdate"
	CostmapFilterInfoType    = "nav2_msgs/msg/CostmapFilterInfo"
	ClearEntireCostmapType   = "nav2_msgs/srv/ClearEntireCostmap"
	NavigateToPoseType       = "nav2_msgs/action/NavigateToPose"
	FollowPathType           = "nav2_msgs/action/FollowPath"
	NavigateThroughPosesType = "nav2_msgs/action/NavigateThroughPoses"
)

// Path is a nav_msgs/Path.
type Path struct {
	Header Header
	Poses  []PoseStamped
}

// MapMetaData is a nav_msgs/MapMetaData.
type MapMetaData struct {
	Resolution    float32 // metres per cell
	Width, Height uint32
	Origin        Pose // of the outer corner of the first cell
}

// OccupancyGrid is a nav_msgs/OccupancyGrid.
type OccupancyGrid struct {
	Header Header
	Info   MapMetaData
	Data   []int8 // row by row from the origin: 0 free, 100 occupied, -1 unknown
}

// OccupancyGridUpdate is a map_msgs/OccupancyGridUpdate: new values for a box of cells.
type OccupancyGridUpdate struct {
	Header        Header
	X, Y          int32
	Width, Height uint32
	Data          []int8
}

// CostmapFilterInfo is a nav2_msgs/CostmapFilterInfo.
type CostmapFilterInfo struct {
	Type            uint8
	FilterMaskTopic string
}

// LaserScan is a sensor_msgs/LaserScan.
type LaserScan struct {
	Header                             Header
	AngleMin, AngleMax, AngleIncrement float32
	RangeMin, RangeMax                 float32
	Ranges                             []float32 // infinite where there is nothing
}

// NavigateToPoseGoal is the goal of nav2_msgs/NavigateToPose.
type NavigateToPoseGoal struct {
	Pose PoseStamped
}

// NavigateThroughPosesGoal is the goal of nav2_msgs/NavigateThroughPoses up to Jazzy.
type NavigateThroughPosesGoal struct{ Poses []PoseStamped }

// NavigateThroughGoalsGoal is the same from Kilted on.
type NavigateThroughGoalsGoal struct{ Poses struct{ Goals []PoseStamped } }

// FollowPathGoal is the goal of nav2_msgs/FollowPath. An empty id stands for the only plugin of its kind.
type FollowPathGoal struct {
	Path                        Path
	ControllerID, GoalCheckerID string
	ProgressCheckerID           string `ros:",optional"` // Humble has only one
}

// NavigateToPoseResult is the result of all three actions. Humble's has neither field.
type NavigateToPoseResult struct {
	ErrorCode uint16 `ros:",optional"`
	ErrorMsg  string `ros:",optional"`
}
