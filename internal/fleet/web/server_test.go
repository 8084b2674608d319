package web

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/fleet"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/wire"
)

const token = "0123456789abcdef"

func robots(names ...string) (heard fleet.Team) {
	for _, name := range names {
		s := &fleet.Status{Status: wire.Status{Robot: name, Activity: "idle"}}
		for _, mate := range names {
			s.Team = append(s.Team, team.Teammate{Name: mate})
		}
		heard = append(heard, s)
	}
	return heard
}

// rig is a server whose team adds every job, and agrees to all else but for the robot "nobody".
type rig struct {
	*Server
	given []fleet.Order
}

func newRig(t *testing.T, options Options) *rig {
	t.Helper()
	options.Log = slog.New(slog.DiscardHandler)
	s, err := New(options)
	if err != nil {
		t.Fatal(err)
	}
	s.Hear(&News{At: time.Now(), Team: robots("tb1")})
	return &rig{Server: s}
}

func (r *rig) give(_ context.Context, o fleet.Order) (fleet.Reply, error) {
	r.given = append(r.given, o)
	reply := fleet.Reply{Success: o.Robot != "nobody", Robot: "tb1", Message: "no such robot"}
	for _, j := range o.Jobs {
		reply.Verdicts = append(reply.Verdicts, ledger.Verdict{ID: j.ID, Outcome: ledger.Added})
	}
	return reply, nil
}

// ask makes a request such as "POST /api/pause". Headers come as name, value, name and so on.
func (r *rig) ask(line, body string, headers ...string) *httptest.ResponseRecorder {
	method, path, _ := strings.Cut(line, " ")
	request := httptest.NewRequest(method, "http://127.0.0.1:8470"+path, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	response, served := httptest.NewRecorder(), make(chan struct{})
	go func() {
		r.ServeHTTP(response, request)
		close(served)
	}()
	select {
	case p := <-r.orders:
		r.orders <- p
		r.PassOrder(r.give)
		<-served
	case <-served:
	}
	return response
}

func TestOnlyOurPageAndProgramsWithTheTokenGetThrough(t *testing.T) {
	bearer := []string{"Authorization", "Bearer " + token}
	for name, c := range map[string]struct {
		status  int
		headers []string
	}{
		"a program":            {200, bearer},
		"our page":             {200, append([]string{"Origin", "http://127.0.0.1:8470", "Sec-Fetch-Site", "same-origin"}, bearer...)},
		"localhost":            {200, append([]string{"Host", "LocalHost:9"}, bearer...)},
		"an address":           {200, append([]string{"Host", "[::1]:8470"}, bearer...)},
		"a name of ours":       {200, append([]string{"Host", "base.example:8470"}, bearer...)},
		"no token":             {401, nil},
		"half a token":         {401, []string{"Authorization", "Bearer " + token[:8]}},
		"a token in a cookie":  {401, []string{"Cookie", "token=" + token}},
		"another name":         {403, append([]string{"Host", "other.example:8470", "Origin", "http://other.example:8470"}, bearer...)},
		"a name like ours":     {403, append([]string{"Host", "localhost.other.example"}, bearer...)},
		"another site":         {403, append([]string{"Sec-Fetch-Site", "cross-site"}, bearer...)},
		"another port":         {403, append([]string{"Sec-Fetch-Site", "same-site"}, bearer...)},
		"an old browser's tab": {403, append([]string{"Origin", "http://127.0.0.1:8080"}, bearer...)},
		"a file":               {403, append([]string{"Origin", "null"}, bearer...)},
	} {
		r := newRig(t, Options{Token: token, Hosts: []string{"base.example"}})
		for _, line := range []string{"POST /api/pause", "GET /api/status", "GET /api/replay"} {
			got := r.ask(line, "", c.headers...)
			if got.Code != c.status || c.status != 200 && strings.Contains(got.Body.String(), "tb1") || got.Header().Get("Access-Control-Allow-Origin") != "" {
				t.Errorf("%s, %s: got %d %.80s, want %d", name, line, got.Code, got.Body, c.status)
			}
		}
		if (len(r.given) > 0) != (c.status == 200) {
			t.Errorf("%s gave the orders %v", name, r.given)
		}
	}
}

func TestThePageNeedsNoTokenAndTellsNothing(t *testing.T) {
	got := newRig(t, Options{Title: "secret", Token: token}).ask("GET /", "")
	page := got.Body.String()
	if got.Code != 200 || strings.Contains(page, "secret") || strings.Contains(page, token) || got.Header().Get("Content-Security-Policy") != "frame-ancestors 'none'" {
		t.Errorf("got %d, %v", got.Code, got.Header())
	}
}

func TestAReadOnlyServerTakesNoOrder(t *testing.T) {
	r := newRig(t, Options{ReadOnly: true})
	for _, verb := range []string{"jobs", "cancel", "settle", "pause", "resume", "withdraw", "rejoin", "clear"} {
		if got := r.ask("POST /api/"+verb, "{}"); got.Code != 403 {
			t.Errorf("%s: got %d", verb, got.Code)
		}
	}
	if r.ask("GET /api/status", "").Code != 200 || strings.Contains(r.ask("GET /", "").Body.String(), `id="halt"`) {
		t.Error("it cannot be read, or offers orders")
	}
}

func TestOrdersAndTheirVerdicts(t *testing.T) {
	for _, c := range []struct {
		line, body string
		status     int
		says       string
		order      *fleet.Order // without its jobs
	}{
		{"POST /api/pause", "", 200, "The team is paused.", &fleet.Order{Verb: fleet.Pause}},
		{"POST /api/withdraw", `{"robot": "tb1"}`, 200, "tb1 is withdrawn.", &fleet.Order{Verb: fleet.Withdraw, Robot: "tb1"}},
		{"POST /api/rejoin", `{"robot": "nobody"}`, 409, "tb1 answers: no such robot", &fleet.Order{Verb: fleet.Rejoin, Robot: "nobody"}},
		{"POST /api/cancel", `{"all": true}`, 200, "", &fleet.Order{Verb: fleet.Cancel, All: true}},
		{"POST /api/settle", `{"id": "a", "outcome": "removed"}`, 200, "removed", &fleet.Order{Verb: fleet.Settle, IDs: []string{"a"}, Outcome: "removed"}},
		{"POST /api/jobs", `{"targets": [{"id": "a", "x": 1, "y": 2}]}`, 200, `"outcome":"added"`, &fleet.Order{Verb: fleet.Send}},
		{"POST /api/jobs?name=a.csv&again=true&frame=odom", "id;x;y\na;1,5;2\n", 200, "1 added", &fleet.Order{Verb: fleet.Send, Again: true, Frame: "odom"}},
		{"POST /api/jobs", `{"deliveries": [{"id": "a", "pickup": "Lab", "dropoff": "Ward 3"}]}`, 200, "1 added", &fleet.Order{Verb: fleet.Send}},
		{"POST /api/reopen", `{"ids": ["wet"]}`, 200, "wet", &fleet.Order{Verb: fleet.Reopen, IDs: []string{"wet"}}},

		{"POST /api/reopen", "{}", 400, "", nil},
		{"POST /api/jobs", `{"site": "site.yaml"}`, 400, "names another file", nil},
		{"GET /api/pause", "", 405, "", nil},
		{"POST /api/pause", `{"robot": "tb1"}`, 400, "unknown field", nil},
		{"POST /api/withdraw", "", 400, "name is empty", nil},
		{"POST /api/cancel", "{}", 400, "either", nil},
		{"POST /api/cancel", `{"ids": ["a"]} {"all": true}`, 400, "one order at a time", nil},
		{"POST /api/cancel", `{"ids": ["` + strings.Repeat("a", mostOrderBytes), 413, "4 MiB", nil},
		{"POST /api/settle", `{"id": "a", "outcome": "lost"}`, 400, "not one of", nil},
		{"POST /api/jobs?name=a.csv", "id,x,y\na,1,2\nb,one,2\n", 400, "a.csv:3:", nil},
		{"POST /api/jobs?twice=true", "", 400, "twice", nil},
		{"POST /api/jobs", strings.Repeat(" ", 8<<20+1), 413, "8 MiB", nil},
	} {
		r := newRig(t, Options{})
		got := r.ask(c.line, c.body)
		var order *fleet.Order
		if len(r.given) > 0 {
			order, r.given[0].Jobs = &r.given[0], nil
		}
		if got.Code != c.status || !strings.Contains(got.Body.String(), c.says) || !reflect.DeepEqual(order, c.order) {
			t.Errorf("%s %.40s: got %d %s and the order %+v", c.line, c.body, got.Code, got.Body, order)
		}
	}
}

func TestNoOrderIsKeptForLater(t *testing.T) {
	r := newRig(t, Options{})
	gone, leave := context.WithCancel(t.Context())
	leave()
	statuses := map[int]int{}
	for range mostOrders + 1 {
		response := httptest.NewRecorder()
		r.ServeHTTP(response, httptest.NewRequestWithContext(gone, http.MethodPost, "http://localhost/api/resume", nil))
		statuses[response.Code]++
	}
	for range mostOrders {
		r.PassOrder(r.give)
	}
	r.Hear(&News{At: time.Now()})
	if unheard := r.ask("POST /api/resume", "").Code; unheard != 503 || statuses[429] != 1 || len(r.given) > 0 {
		t.Errorf("got %d with no robot, %v for askers that had left, and the orders %v", unheard, statuses, r.given)
	}
}

func TestUpdatesShowARobotFallSilentAndComeBack(t *testing.T) {
	r := newRig(t, Options{})
	server := httptest.NewServer(r)
	defer server.Close()
	news, now := make(chan News), time.Now()
	defer close(news)
	go func() { // it repeats the last news, as a host does
		for last, open := <-news; open; {
			now = now.Add(updatePeriod)
			last.At = now
			r.Hear(&last)
			select {
			case last, open = <-news:
			case <-time.After(time.Millisecond):
			}
		}
	}()
	news <- News{Team: robots("tb1", "tb2")}
	response, err := http.Get(server.URL + "/api/updates")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	lines := bufio.NewReader(response.Body)
	await := func(text string) {
		t.Helper()
		for range 5000 {
			if line, err := lines.ReadString('\n'); err != nil || strings.Contains(line, text) {
				return
			}
		}
		t.Fatalf("no update has %s", text)
	}
	await(`"name":"tb2"`)
	news <- News{Team: robots("tb1")}
	await(`"is":{"silent":true}}]}]`)
	there := fleet.Sighting{RobotState: wire.RobotState{Located: true, Pose: msg.NewPose(3, 4, 0), WaitsFor: "tb1"}}
	news <- News{Team: robots("tb1", "tb2"), Sightings: map[string]fleet.Sighting{"tb2": there}}
	await(`3,4]],"conditions"`)
	news <- News{}
	await(`"notices"`)
	status, _ := io.ReadAll(r.ask("GET /api/status", "").Body)
	if a := (answer{}); json.Unmarshal(status, &a) != nil || a.Message != noRobot {
		t.Errorf("got %s", status)
	}
}

func TestTheClockKeepsASimulationsPace(t *testing.T) {
	var c clock
	wall := time.Now()
	for _, step := range []struct{ stamp, want float64 }{
		{0, 0}, {0, 1}, // no simulation yet
		{50, 2}, {60, 12}, {60, 12}, // it is sped up, and paused
		{59.5, 12}, {61, 13}, // the robot that was ahead is missed for a moment
		{3, 13}, {4, 14}, // it is reset
	} {
		state := wire.RobotState{SimTime: step.stamp != 0, Header: msg.Header{Stamp: msg.NewTime(time.UnixMilli(int64(1000 * step.stamp)))}}
		wall = wall.Add(time.Second)
		c.advance(wall, map[string]fleet.Sighting{"tb1": {RobotState: state}})
		if c.now.Seconds() != step.want {
			t.Fatalf("at the stamp %v it reads %v, want %v s", step.stamp, c.now, step.want)
		}
	}
}
