# TurtleBot 3 Waffle and Waffle Pi. defaults.yaml has the other parameters.
#
#   ros2 launch auction_routing robot.launch.py namespace:=tb1 preset:=turtlebot3_waffle

/**:
  ros__parameters:
    # A real robot has one journal, whatever its ROS domain. With use_sim_time:=true the launch file ignores this.
    state_dir: ~/.ros/auction_routing

    # An estimate of the average, turns included. The top speed is 0.26 m/s.
    speed: 0.2
    # turtlebot3_navigation2 has 0.22 on Humble and 0.15 on Jazzy. The larger suits both.
    robot_radius: 0.22

    # battery_state counts to 100, from 10.5 V to 12.3 V.
    battery_scale: 100.0
