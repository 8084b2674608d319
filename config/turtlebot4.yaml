# TurtleBot 4, Standard and Lite. defaults.yaml has the other parameters.
#
#   ros2 launch auction_routing robot.launch.py namespace:=tb1 preset:=turtlebot4

/**:
  ros__parameters:
    # A real robot has one journal, whatever its ROS domain. With use_sim_time:=true the launch file ignores this.
    state_dir: ~/.ros/auction_routing

    # An estimate of the average, turns included. Its Nav2 drives at up to 0.26 m/s.
    speed: 0.2
    # As in turtlebot4_navigation.
    robot_radius: 0.175

    # battery_state counts to 1.
    battery_scale: 1.0

    # It docks at the chargers of a site. For a dock of its own, start it on that and set this.
    # docking: turtlebot4

    # With this it takes only work that its charge is enough for.
    # battery_runtime: 9000.0  # seconds; the least that its makers give
