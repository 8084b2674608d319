# Three TurtleBot 3s among the pillars of Nav2's tb3_sandbox world. Try:
#
#   ros2 launch auction_routing gazebo.launch.py
#
# There is no `map` key: gazebo.launch.py takes the map that comes with Nav2.
# The pillars stand about 1.1 m apart, around (0, 0).

robots:
  - {name: tb1, x: -2.0, y: -0.5, speed: 0.2}
  - {name: tb2, x: -2.0, y: 0.5, speed: 0.2}
  - {name: tb3, x: 1.7, y: -0.55, yaw: 3.14, speed: 0.2}

targets:
  # Between the pillars
  - {id: inner-ne, x: 0.55, y: 0.55}
  - {id: inner-nw, x: -0.55, y: 0.55}
  - {id: inner-se, x: 0.55, y: -0.55}
  - {id: inner-sw, x: -0.55, y: -0.55}
  # Along the wall
  - {id: east, x: 1.7, y: 0.55}
  - {id: north-east, x: 0.55, y: 1.75}
  - {id: north-west, x: -0.55, y: 1.75}
  - {id: south-east, x: 0.55, y: -1.75}
  - {id: south-west, x: -0.55, y: -1.75}
