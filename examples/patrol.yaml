# A night watch in the office. A patrol goes on until it is cancelled.
#
#   auction simulate examples/patrol.yaml --for 10m --replay night.html

map: maps/office.yaml
return_to_start: true

robots:
  - {name: tb1, x: 1.0, y: 1.0, speed: 0.5}
  - {name: tb2, x: 15.0, y: 5.0, speed: 0.5}

targets:
  - {id: reception, x: 1.6, y: 3.2, every: 2 min}
  - {id: meeting-window, x: 2.6, y: 9.1, every: 4 min}
  - {id: desk-ada, x: 7.4, y: 8.0, every: 4 min}
  - {id: coffee-machine, x: 14.6, y: 9.1, every: 4 min}
  - {id: lab-bench, x: 6.1, y: 0.9, every: 2 min, dwell: 5}
  - {id: shelf-a, x: 15.0, y: 2.3, every: 2 min}
