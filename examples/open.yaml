# Two robots in a yard. With no map they drive in straight lines, and at the
# default speed of 1 m/s a cost in seconds reads as metres. Compare:
#
#   auction solve examples/open.yaml
#   auction solve examples/open.yaml --exact

robots:
  - {name: tb1, x: 0.0, y: 0.0}
  - {name: tb2, x: 10.0, y: 0.0}

targets:
  - {id: gate, x: 4.0, y: 1.0}
  - {id: well, x: 5.5, y: 4.0}
  - {id: shed, x: 1.0, y: 3.0}
  - {id: oak, x: -1.0, y: 6.5}
  - {id: pond, x: 3.0, y: 7.0}
  - {id: hives, x: 8.0, y: 7.5}
  - {id: compost, x: 11.5, y: 5.0}
  - {id: greenhouse, x: 9.0, y: 2.5}
