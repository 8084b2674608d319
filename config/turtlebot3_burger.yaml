# TurtleBot 3 Burger. defaults.yaml has the other parameters.
#
#   ros2 launch auction_routing robot.launch.py namespace:=tb1 preset:=turtlebot3_burger

/**:
  ros__parameters:
    # Keep targets across restarts. A team that all restarts stays paused until told to resume.
    state_dir: ~/.ros/auction_routing

    # An estimate of the average, turns included. The top speed is 0.22 m/s.
    speed: 0.18
    # Correct that by the legs that the robot drives.
    learn_pace: true
    # As in turtlebot3_navigation2.
    robot_radius: 0.1

    # battery_state counts to 100, from 10.5 V to 12.3 V.
    battery_scale: 100.0
    # Below this fraction of a charge the robot hands its targets back, and goes home if it has one.
    battery_low: 0.2
