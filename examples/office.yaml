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

site:
  places:
    - {name: Reception, x: 1.6, y: 3.2}
    - {name: Meeting screen, x: 0.8, y: 8.0}
    - {name: Meeting window, x: 2.6, y: 9.1}
    - {name: West desk, x: 7.4, y: 8.0}
    - {name: Bookcase, x: 5.8, y: 9.1}
    - {name: East desk, x: 10.2, y: 8.0}
    - {name: Coffee machine, x: 14.6, y: 9.1}
    - {name: Fridge, x: 14.6, y: 6.8}
    - {name: Water cooler, x: 8.0, y: 5.0}
    - {name: Lab bench, x: 6.1, y: 0.9}
    - {name: Lab sink, x: 7.8, y: 3.3}
    - {name: Printer, x: 11.2, y: 0.8}
    - {name: Mail tray, x: 11.8, y: 3.2}
    - {name: Shelf A, x: 15.0, y: 2.3}
    - {name: Shelf B, x: 15.0, y: 0.8}

targets:  # each could also give x and y in place of a name
  - {id: reception, place: Reception}
  - {id: meeting-screen, place: Meeting screen}
  - {id: meeting-window, place: Meeting window}
  - {id: desk-ada, place: West desk}
  - {id: bookcase, place: Bookcase}
  - {id: desk-alan, place: East desk}
  - {id: coffee-machine, place: Coffee machine}
  - {id: fridge, place: Fridge}
  - {id: water-cooler, place: Water cooler}
  - {id: lab-bench, place: Lab bench}
  - {id: lab-sink, place: Lab sink}
  - {id: printer, place: Printer}
  - {id: mail-tray, place: Mail tray}
  - {id: shelf-a, place: Shelf A}
  - {id: shelf-b, place: Shelf B}
