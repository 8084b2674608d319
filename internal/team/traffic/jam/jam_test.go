package jam

import (
	"math/rand/v2"
	"strings"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

const apart = 0.78

// scene reads a floor of 1 m squares. A capital letter is a robot, and the same letter in goals is where it must get to.
func scene(t *testing.T, starts, goals string) *Jam {
	t.Helper()
	const fine = 10 // cells per metre
	rows := strings.Fields(starts)
	g := &mission.Grid{Width: fine * (len(rows[0]) + 2), Height: fine * (len(rows) + 2), Resolution: 1.0 / fine, Origin: mission.Point{X: -1, Y: -1}}
	for i := range g.Width * g.Height {
		value := mission.Free
		if x, y := i%g.Width/fine-1, i/g.Width/fine-1; min(x, y) < 0 || y >= len(rows) || x >= len(rows[y]) || rows[y][x] == '#' {
			value = mission.Occupied
		}
		g.Cells = append(g.Cells, value)
	}
	floor, err := travel.NewMap(g, travel.Options{RobotRadius: travel.DefaultRobotRadius})
	if err != nil {
		t.Fatal(err)
	}
	find := func(drawing string, letter rune) *mission.Point {
		for y, row := range strings.Fields(drawing) {
			if x := strings.IndexRune(row, letter); x >= 0 {
				return &mission.Point{X: float64(x) + 0.5, Y: float64(y) + 0.5}
			}
		}
		return nil
	}
	j := &Jam{Ground: routing.Ground{Floor: floor, Radius: travel.DefaultRobotRadius, Speed: 1}, Apart: apart, Slack: 0.05}
	for letter := 'A'; find(starts, letter) != nil; letter++ {
		j.Robots = append(j.Robots, Robot{At: *find(starts, letter), Goal: find(goals, letter)})
	}
	return j
}

// play drives the parts in small steps, with robots that dawdle at random unless rng is nil. A robot moves only if its waits allow that, and it keeps
// apart from the others. It fails if the robots get stuck, and returns the metres that one could have driven until the last is at its goal.
func play(t *testing.T, j *Jam, parts []Part, rng *rand.Rand) (last float64) {
	t.Helper()
	const stride, claim = 0.05, 1.5
	driven, granted := make([]float64, len(parts)), make([]float64, len(parts))
	claimed := func(i int) travel.Line { return parts[i].Path.Cut(driven[i], granted[i]) }
	for clock, idle := 0.0, 0; idle < 100; clock, idle = clock+stride, idle+1 {
		for i, p := range parts {
			limit := min(p.Path.Length(), driven[i]+claim)
			for _, w := range p.After {
				if granted[w.Robot] < w.Until-1e-9 {
					limit = min(limit, w.At)
				}
			}
			for other := range parts {
				if other != i && limit > granted[i] {
					limit = min(limit, granted[i]+p.Path.Cut(granted[i], limit).Clear(claimed(other), j.Apart-2*travel.Stride))
				}
			}
			granted[i] = max(granted[i], limit)
			if driven[i] < granted[i] && (rng == nil || rng.IntN(i+2) == 0) {
				if driven[i] < p.Arrives {
					last = clock
				}
				driven[i], idle = min(driven[i]+stride, granted[i]), 0
			}
		}
	}
	for i, p := range parts {
		if driven[i] < p.Path.Length()-1e-6 {
			t.Fatalf("robot %d is stuck at %.2f, %.2f m into its %.2f", i, p.Path.At(driven[i]), driven[i], p.Path.Length())
		}
		checkPath(t, j, i, p)
	}
	return last
}

// checkPath fails unless a robot's path keeps off the walls, and takes it to its goal.
func checkPath(t *testing.T, j *Jam, robot int, p Part) {
	t.Helper()
	switch r := j.Robots[robot]; {
	case r.Goal == nil:
	case r.Settle && travel.Apart(p.Path.End(), *r.Goal) > travel.Stride:
		t.Fatalf("robot %d ends at %.2f, and not at its home %.2f", robot, p.Path.End(), *r.Goal)
	case !r.Settle && (p.Arrives < 0 || travel.Apart(p.Path.At(p.Arrives), *r.Goal) > travel.Stride):
		t.Fatalf("robot %d does not get to %.2f", robot, *r.Goal)
	}
	for k := 1; k < len(p.Path); k++ {
		if !j.Floor.InSight(p.Path[k-1], p.Path[k]) {
			t.Fatalf("robot %d drives through a wall at %.2f", robot, p.Path[k])
		}
	}
}

var puzzles = []struct {
	name, starts, goals string
	metres              float64 // that the last arrival may take
}{
	{"two pass by a bay", "A.....B ###.###", "B.....A", 10},
	{"an idle robot leaves a dead end", "B.A.... #####.#", "A......", 17},
	{"four turn round at a junction", "ABCD....... #####.##### #####.##### #####.##### #####.#####", "DCBA.......", 19},
	{
		"eight turn round at a junction",
		"ABCDEFGH........... " + strings.Repeat("#########.######### ", 8), "HGFEDCBA...........", 36,
	},
	{"four cross through a door", "AB.#.CD ....... ...#...", "DC.#.BA", 16},
	{"a tunnel", "A### B... C### D### .### .###", "D### C... B### A###", 20},
}

func TestPuzzlesAreSolvedWellWhateverTheRobotsPace(t *testing.T) {
	for _, p := range puzzles {
		t.Run(p.name, func(t *testing.T) {
			for seed := range uint64(6) {
				j := scene(t, p.starts, p.goals)
				j.Seed = seed
				for i := range j.Robots {
					j.Robots[i].Settle = seed == 0
				}
				parts := j.Solve()
				if parts == nil {
					t.Fatalf("seed %d finds no way", seed)
				}
				if metres := play(t, j, parts, nil); metres > p.metres && seed != 0 {
					t.Errorf("seed %d takes as long as %.1f m, and should take %v", seed, metres, p.metres)
				}
				play(t, j, parts, rand.New(rand.NewPCG(seed, 0)))
			}
		})
	}
}

func TestThereIsNoWayPastInAPassage(t *testing.T) {
	if parts := scene(t, "A..B..", ".....A").Solve(); parts != nil {
		t.Errorf("it has found %v", parts)
	}
}

func TestAGoalThatCannotBeHadGivesWayToTheFirstRobots(t *testing.T) {
	j := scene(t, "A.B...", "B..A..")
	parts := j.Solve()
	j.Robots[1].Goal = nil
	if parts == nil {
		t.Fatal("the first robot only has to push the other on")
	}
	play(t, j, parts, nil)
}
