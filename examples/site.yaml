# The site of the office. Send it to a team once; docs/site.md explains it.
#
#   fleet send examples/site.yaml

site:
  places:
    - {name: Reception, x: 1.6, y: 3.2}
    - {name: Meeting room, x: 2.6, y: 9.1}
    - {name: Kitchen, x: 14.6, y: 9.1}
    - {name: Lab, x: 6.1, y: 0.9, yaw: 1.57}
    - {name: Post room, x: 11.8, y: 3.2}
    - {name: Store, x: 15.0, y: 2.3}
  chargers:  # where a robot stands to dock, facing the dock
    - {name: west, x: 1.3, y: 5.0, yaw: 3.14}
    - {name: east, x: 14.7, y: 5.0, yaw: 0}
  parking:
    - {name: lobby-1, x: 0.7, y: 0.7}
    - {name: lobby-2, x: 2.6, y: 0.7}
