# A morning's errands in the office. Times are seconds from when the jobs are sent.
#
#   auction solve examples/deliveries.yaml --plot plan.png
#   make demo MISSION=examples/deliveries.yaml

map: maps/office.yaml

robots:
  - {name: tb1, x: 1.0, y: 1.0, capacity: 2}  # the default is 1
  - {name: tb2, x: 1.0, y: 5.0}
  - {name: tb3, x: 15.0, y: 5.0, home: {x: 15.0, y: 5.0}, home_by: 2 min}

deliveries:
  - {id: letters, pickup: {x: 1.6, y: 3.2, dwell: 2}, dropoff: {x: 11.8, y: 3.2, dwell: 2}}
  - {id: toner, load: 2, pickup: {x: 15.0, y: 2.3}, dropoff: {x: 11.2, y: 0.8}}
  - {id: coffee, pickup: {x: 14.6, y: 9.1, dwell: 3}, dropoff: {x: 7.4, y: 8.0, latest: 40}}

sequences:
  - {id: lock-up, stops: [{x: 2.6, y: 9.1}, {x: 0.8, y: 8.0}, {x: 5.8, y: 9.1}]}

targets:
  - {id: lab-bench, x: 6.1, y: 0.9, earliest: 30, latest: 1 min}
  - {id: fridge, x: 14.6, y: 6.8, robot: tb3}
