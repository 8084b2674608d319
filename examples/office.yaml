# Three robots make a round of a small office. Try:
#
#   auction solve examples/office.yaml --plot plan.png
#
# Positions are metres in the map's frame. docs/files.md lists every key.

map: maps/office.yaml   # a map_server file, relative to this one
robot_radius: 0.22      # metres that a robot's centre keeps from obstacles
return_to_start: false  # true ends each route where it began

robots:  # a name is also the robot's ROS namespace
  - {name: tb1, x: 1.0, y: 1.0}
  - {name: tb2, x: 1.0, y: 5.0}
  - {name: tb3, x: 15.0, y: 5.0}

targets:
  # The lobby and the rooms north of the corridor
  - {id: reception, x: 1.6, y: 3.2}
  - {id: meeting-screen, x: 0.8, y: 8.0}
  - {id: meeting-window, x: 2.6, y: 9.1}
  - {id: desk-ada, x: 7.4, y: 8.0}
  - {id: bookcase, x: 5.8, y: 9.1}
  - {id: desk-alan, x: 10.2, y: 8.0}
  - {id: coffee-machine, x: 14.6, y: 9.1}
  - {id: fridge, x: 14.6, y: 6.8}
  # The corridor and the rooms south of it
  - {id: water-cooler, x: 8.0, y: 5.0}
  - {id: lab-bench, x: 6.1, y: 0.9}
  - {id: lab-sink, x: 7.8, y: 3.3}
  - {id: printer, x: 11.2, y: 0.8}
  - {id: mail-tray, x: 11.8, y: 3.2}
  - {id: shelf-a, x: 15.0, y: 2.3}
  - {id: shelf-b, x: 15.0, y: 0.8}
