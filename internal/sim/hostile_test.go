package sim

import (
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/auction"
)

// Damaged copies of real messages arrive ahead of the originals. They may
// confuse the team, but they must not panic a robot or reach its status raw.
func TestDamagedMessagesPanicNobody(t *testing.T) {
	eachSeed(t, max(*seeds/4, 1), func(seed uint64, log io.Writer) error {
		d := dice{rand.New(rand.NewPCG(seed, 3))}
		w, m := randomWorld(d, seed, 45, log)
		w.Trust()
		w.Tap = func(_ *Host, msg auction.Message) {
			if to := w.Hosts[d.IntN(len(w.Hosts))]; to.Robot != nil && d.oneIn(8) {
				damaged := reflect.New(reflect.TypeOf(msg).Elem())
				damaged.Elem().Set(reflect.ValueOf(msg).Elem())
				d.damage(damaged.Elem())
				to.Robot.Member.Hear(to.uptime(), damaged.Interface().(auction.Message))
			}
		}
		for _, h := range w.Hosts {
			h.Start()
		}
		w.Hosts[0].Order(auction.Order{Targets: m.Targets}, nil)
		err := w.Run(12 * time.Second)
		if strings.Contains(describe(w), "\x1b") {
			t.Errorf("seed %d: a control character got through", seed)
		}
		return err
	})
}

// damage changes one value somewhere in v, copying the slices on the way.
func (d dice) damage(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		d.damage(v.Field(d.IntN(v.NumField())))
	case reflect.Slice:
		length := []int{v.Len(), v.Len(), v.Len(), 0, v.Len() / 2, v.Len() + 1, 3000}[d.IntN(7)]
		changed := reflect.MakeSlice(v.Type(), length, length)
		reflect.Copy(changed, v)
		if v.Set(changed); length > 0 {
			d.damage(v.Index(d.IntN(length)))
		}
	case reflect.String:
		v.SetString([]string{"", "\x1b[2J", "\xff", "r000", "claim", "bid", "route", "trade", strings.Repeat("x", 500)}[d.IntN(9)])
	case reflect.Bool:
		v.SetBool(!v.Bool())
	case reflect.Float64:
		v.SetFloat([]float64{math.NaN(), math.Inf(1), -1, 0, 1e300, 1e-300, 9e6}[d.IntN(7)])
	case reflect.Int32, reflect.Int64:
		v.SetInt([]int64{-1, 0, math.MaxInt64, math.MinInt64, int64(mission.Never), v.Int() + 1}[d.IntN(6)])
	default:
		v.SetUint([]uint64{0, 1, 2, math.MaxUint64, 1 << 62, v.Uint() + 1, v.Uint() - 1, d.Uint64()}[d.IntN(8)])
	}
}

func complains(h *Host, text string) bool {
	return slices.ContainsFunc(h.Robot.Member.Status().Problems, func(p string) bool { return strings.Contains(p, text) })
}

func TestAnotherProtocolVersionIsReportedByName(t *testing.T) {
	w := plainWorld(mission.MaxPath, false, mission.Point{})
	h := w.Hosts[0]
	h.Robot.Member.Hear(0, &auction.Heartbeat{Sender: auction.Sender{Protocol: auction.Protocol + 1, Robot: "future"}})
	if !complains(h, `"future" speaks protocol version 3`) {
		t.Errorf("problems: %q", h.Robot.Member.Status().Problems)
	}
}

func TestTwoNodesWithOneNameAreReportedAndStandAside(t *testing.T) {
	w := plainWorld(mission.MaxPath, false, mission.Point{}, mission.Point{X: 50}, mission.Point{X: 60})
	w.Trust()
	other, first, twin := w.Hosts[0], w.Hosts[1], w.Hosts[2]
	twin.Crash()
	twin.Body.Name = first.Body.Name
	twin.Start()
	other.Order(auction.Order{Targets: []mission.Target{{ID: "a", At: mission.Point{X: 55}}}}, nil)
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return len(w.Visits) > 0 }))
	for _, h := range w.Hosts {
		if !complains(h, `"r01" stands aside: two nodes have this name`) {
			t.Errorf("problems: %q", h.Robot.Member.Status().Problems)
		}
	}

	twin.Crash()
	other.Order(auction.Order{Targets: []mission.Target{{ID: "b", At: mission.Point{X: 40}}}}, nil)
	other.Order(auction.Order{Command: auction.Withdraw, Robot: other.Body.Name}, nil)
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) > 1 }))
	if w.Visits[0].Robot != "r00" || w.Visits[1].Robot != "r01" {
		t.Errorf("visits: %v", w.Visits)
	}
}
