package sim

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

func playInTheOpen(b *testing.B, m *mission.Mission) *Account {
	b.Helper()
	trial := Trial{
		Mission: m, Floor: travel.Open{}, Objective: mission.Max, Rule: mission.MaxPath, Radius: travel.DefaultRobotRadius,
		Traffic: &traffic.Config{Radius: travel.DefaultRobotRadius, Margin: traffic.DefaultMargin},
	}
	account, err := trial.Play()
	if err != nil || len(account.Warnings) > 0 || len(account.Visits) != len(m.Jobs) {
		b.Fatal(err, account)
	}
	return account
}

// BenchmarkWaiting gives the share of a core that two robots take together, while one waits for the other to leave a stop.
func BenchmarkWaiting(b *testing.B) {
	const dwell = 2 * time.Minute
	m := &mission.Mission{Robots: []mission.Robot{{Name: "r1"}, {Name: "r2", At: at(0, 2)}}}
	for _, r := range m.Robots {
		job := errand("of "+r.Name, at(5, 2))
		job.Robot = r.Name
		job.Stops[0].Dwell = mission.CostOf(dwell.Seconds())
		m.Jobs = append(m.Jobs, job)
	}
	for b.Loop() {
		playInTheOpen(b, m)
	}
	b.ReportMetric(100*b.Elapsed().Seconds()/float64(b.N)/dwell.Seconds(), "%-of-a-core")
}

// BenchmarkCrowd gives what it costs to simulate a team. Each robot has as much floor and as many targets, whatever their number.
func BenchmarkCrowd(b *testing.B) {
	const squareMetres, targets = 40, 8
	for _, robots := range []int{10, 100} {
		b.Run(fmt.Sprint(robots), func(b *testing.B) {
			rng, side := rand.New(rand.NewPCG(1, 0)), int(math.Sqrt(float64(robots*squareMetres)))
			m := &mission.Mission{}
			for i, cell := range rng.Perm(side * side)[:robots*(1+targets)] {
				if place := at(float64(cell%side), float64(cell/side)); i < robots {
					m.Robots = append(m.Robots, mission.Robot{Name: fmt.Sprintf("r%03d", i), At: place})
				} else {
					m.Jobs = append(m.Jobs, mission.Target(fmt.Sprint("t", i), place))
				}
			}
			var simulated time.Duration
			for b.Loop() {
				simulated += playInTheOpen(b, m).Finish
			}
			b.ReportMetric(1000*b.Elapsed().Seconds()/simulated.Seconds(), "ms/simulated-s")
		})
	}
}
