# Every parameter of auction_node, at its default. Copy what you change into a file of your own:
#
#   ros2 launch auction_routing robot.launch.py namespace:=tb1 params_file:=mine.yaml
#
# Those marked * can also be changed while the node runs, with `ros2 param set` or rqt_reconfigure.
# ROS 2 cannot read an empty list, so lists are commented out.

/**:
  ros__parameters:
    # The team. All its robots need the same fleet, objective and rule.
    fleet: /auction          # prefix of the team's topics
    robot_name: ""           # empty takes the namespace
    objective: ""            # sum, max or ave; empty takes the rule's, or max
    rule: ""                 # an objective and -path or -tree; empty takes the path rule
    improve_time: 1.0        # seconds of one search for a better plan; 0 never searches
    team_size: 0             # robots that the first auction waits for; 0 waits for none
    team_timeout: 30.0       # seconds that it waits at most, once there are targets
    peer_timeout: 10.0       # seconds of silence after which a teammate is given up for lost
    rounds_per_exchange: 64  # 1 is the paper's protocol; the plan is the same
    state_dir: auto          # folder that keeps jobs across restarts; auto is under $ROS_HOME; "" keeps none

    # The pose
    pose_source: tf          # tf, topic or fixed; a fixed robot plans but never drives
    pose_topic: amcl_pose    # for topic: PoseWithCovarianceStamped, PoseStamped or Odometry
    # start_pose: []         # * for fixed: [x, y] or [x, y, yaw]
    map_frame: map
    base_frame: base_link    # also looked for as <robot_name>/base_link
    transform_timeout: 3.0   # * seconds after which a transform is stale
    use_sim_time: false      # take the time from /clock

    # The map
    use_map: true            # false measures in straight lines
    robot_radius: 0.22       # * metres; no less than Nav2's
    allow_unknown: false     # * take unknown space for free
    use_costmap: true        # plan round what Nav2 has seen, and tell the team of blocked ways

    # Driving
    navigator: nav2          # or none, for another stack that follows ~/path
    arrival_tolerance: 0.5   # * metres from a target within which the robot has arrived
    retries: 1               # * further attempts at a leg before other robots are offered it
    stall_timeout: 120.0     # * seconds without getting nearer after which the robot has a problem
    yield_time: 10.0         # * seconds that the robot is left alone after a person's goal
    work_service: ""         # a DoWork service to call at each target; empty calls none
    work_timeout: 60.0       # * seconds to wait for its answer

    # Traffic. All robots of a team need the same value of traffic.
    traffic: true            # agree with teammates on who drives where
    traffic_margin: 0.15     # * metres that the robot may be off its path
    stop_when_cut_off: false # * stand still while no teammate is heard
    follow_paths: true       # turn, and drive among teammates, by Nav2's follow_path
    controller_id: ""        # * for follow_path, if Nav2 has several; "" takes FollowPath, or the first
    goal_checker_id: ""      # * likewise
    progress_checker_id: ""  # * likewise

    # The robot
    speed: 1.0               # * metres per second, on average
    learn_pace: true         # then bid by the speed and the overhead of the legs that were driven
    # capabilities: []       # * such as [camera, arm]; see a target's `requires`
    max_distance: 0.0        # * metres for one route, the way home included; 0 is no limit
    # home: []               # [x, y] or [x, y, yaw] where routes end; empty ends them at the last stop
    return_to_start: false   # without home, the first pose is the home
    home_by: 0.0             # * seconds from the first job by which its route must end; 0 is no limit
    capacity: 1.0            # * the most load that it carries at once

    # Charging
    battery_low: 0.2         # * fraction of a charge below which it hands back its jobs; 0 never does
    battery_charged: 0.8     # * fraction from which it bids again
    battery_scale: 0.0       # * what battery_state reports when full: 1 or 100; 0 works it out
    battery_runtime: 0.0     # * seconds of work on a full charge; 0 is not known
    docking: auto            # at the chargers of a site; nav2 or turtlebot4 docks at its own home too, and none never
    dock_id: ""              # for nav2: its dock in the docking server's database
    dock_type: ""            # for nav2: that dock's type, if the server has several
