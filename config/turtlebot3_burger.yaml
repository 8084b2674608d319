# TurtleBot 3 Burger. defaults.yaml has the other parameters.
#
#   ros2 launch auction_routing robot.launch.py namespace:=tb1 preset:=turtlebot3_burger

/**:
  ros__parameters:
    # A real robot has one journal, whatever its ROS domain. With use_sim_time:=true the launch file ignores this.
    state_dir: ~/.ros/auction_routing

    # An estimate of the average, turns included. The top speed is 0.22 m/s.
    speed: 0.18
    # As in turtlebot3_navigation2.
    robot_radius: 0.1

    # battery_state counts to 100, from 10.5 V to 12.3 V.
    battery_scale: 100.0
