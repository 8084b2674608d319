# Three robots share two chargers, and the lab is closed for a while. Try:
#
#   auction simulate examples/shift.yaml --replay replay.html
#   make demo MISSION=examples/shift.yaml

map: maps/office.yaml
site: site.yaml

robots:
  - {name: tb1, x: 4.0, y: 5.0, speed: 0.3, battery_runtime: 30 min, charge_time: 5 min}
  - {name: tb2, x: 8.0, y: 5.0, speed: 0.3, battery_runtime: 30 min, charge_time: 5 min, battery_start: 0.5}
  - {name: tb3, x: 12.0, y: 5.0, speed: 0.3, battery_runtime: 30 min, charge_time: 5 min, battery_start: 0.15}

closures:
  - {id: cleaning, area: [{x: 3.7, y: 0.2}, {x: 8.5, y: 0.2}, {x: 8.5, y: 3.7}, {x: 3.7, y: 3.7}], latest: 3 min}

deliveries:
  - {id: letters, pickup: Reception, dropoff: Post room}
  - {id: coffee, pickup: {place: Kitchen, dwell: 10}, dropoff: Meeting room}
  - {id: gloves, pickup: Store, dropoff: Lab}
  - {id: parcel, pickup: {place: Post room, earliest: 4 min}, dropoff: Reception}
