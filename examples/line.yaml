# Two robots and three targets on a line, for the worked example of docs/auction.md.

robots:
  - {name: tb1, x: 0, y: 0}
  - {name: tb2, x: 10, y: 0}

targets:
  - {id: a, x: 2, y: 0}
  - {id: b, x: 5.5, y: 0}
  - {id: c, x: 7, y: 0}
