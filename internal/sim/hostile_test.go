package sim

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/team"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/membership"
)

// meddle has damaged copies of one in so many messages arrive ahead of the originals.
// A forged one has a checksum to match.
func (d dice) meddle(w *World, oneIn int, forge bool) {
	w.Tap = func(_ *Host, msg team.Message) {
		to := w.Hosts[d.IntN(len(w.Hosts))]
		if to.Robot == nil || !d.oneIn(oneIn) {
			return
		}
		copied := reflect.New(reflect.TypeOf(msg).Elem())
		copied.Elem().Set(reflect.ValueOf(msg).Elem())
		d.damage(copied.Elem())
		damaged := copied.Interface().(team.Message)
		if forge {
			team.Seal(damaged)
		} else if damaged.From().Checksum == msg.From().Checksum && fingerprint.Struct(damaged) == fingerprint.Struct(msg) {
			return // nothing has changed, and the copy would cross links that are cut
		}
		to.Robot.Member.Hear(to.uptime(), damaged)
	}
}

// Forged messages may end targets, as any robot may. But they must not panic a robot,
// reach its status raw or spoil its journal, and the team must work again afterwards.
func TestATeamRecoversFromForgedMessages(t *testing.T) {
	eachSeed(t, max(*seeds/10, 1), func(seed uint64, log io.Writer) error {
		d := dice{rand.New(rand.NewPCG(seed, 3))}
		w, m := randomWorld(d, seed, 45, missiontest.Plain, log)
		w.Trust()
		d.meddle(w, 8, true)
		for _, h := range w.Hosts {
			h.Body.MaxDistance = 0
			h.Start()
		}
		first := w.Hosts[0]
		first.Order(team.Order{Jobs: m.Jobs}, nil)
		err := w.Run(12 * time.Second)
		if strings.Contains(describe(w), "\x1b") {
			t.Errorf("seed %d: a control character got through", seed)
		}

		w.Tap = nil
		w.Heal()
		first.Order(team.Order{Command: team.Resume}, nil)
		first.Order(team.Order{Command: team.Cancel, All: true}, nil)
		err = errors.Join(err, w.Run(time.Minute))
		first.Order(team.Order{Command: team.Resume}, nil)
		first.Order(team.Order{Jobs: []mission.Job{mission.Target("afterwards", first.Base.At)}}, nil)
		err = errors.Join(err, w.RunUntil(time.Hour, func() bool { return visitsTo(w, "afterwards") > 0 }))
		for _, h := range w.Hosts {
			_, unreadable := journal.Read(&h.disk)
			err = errors.Join(err, unreadable)
		}
		if err != nil {
			return fmt.Errorf("seed %d: %w\n%s", seed, err, describe(w))
		}
		return nil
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
		v.Set(changed)
		if length > 0 {
			d.damage(v.Index(d.IntN(length)))
		}
	case reflect.String:
		v.SetString([]string{"", "\x1b[2J", "\xff", "r000", "claim", "bid", "route", "trade", strings.Repeat("x", 500)}[d.IntN(9)])
	case reflect.Bool:
		v.SetBool(!v.Bool())
	case reflect.Float32, reflect.Float64:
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
	h.Robot.Member.Hear(0, &team.Heartbeat{Sender: membership.Sender{Protocol: membership.Protocol + 1, Robot: "future"}})
	must(t, w, w.Run(time.Second))
	if !complains(h, fmt.Sprint(`"future" speaks protocol version `, membership.Protocol+1)) {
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
	other.Order(team.Order{Jobs: []mission.Job{mission.Target("a", mission.Point{X: 55})}}, nil)
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return len(w.Visits) > 0 }))
	for _, h := range w.Hosts {
		if !complains(h, `"r01" stands aside: two nodes have this name`) {
			t.Errorf("problems: %q", h.Robot.Member.Status().Problems)
		}
	}

	twin.Crash()
	other.Order(team.Order{Jobs: []mission.Job{mission.Target("b", mission.Point{X: 40})}}, nil)
	other.Order(team.Order{Command: team.Withdraw, Robot: other.Body.Name}, nil)
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) > 1 }))
	if w.Visits[0].Robot != "r00" || w.Visits[1].Robot != "r01" {
		t.Errorf("visits: %v", w.Visits)
	}
}
