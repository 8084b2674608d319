// Package web shows a running team in a browser, and takes orders for it over HTTP. See docs/web.md.
// It needs no ROS: its host passes it news of the team, and passes its orders on.
package web

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"auction_routing/internal/fleet"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/replay"
)

// Options say who may use a Server, and for what.
type Options struct {
	Title    string
	Token    string   // that every request for the team must carry; empty if none is needed
	Hosts    []string // names that it answers to, beside localhost and addresses
	ReadOnly bool
	Log      *slog.Logger
}

// Limits on what is served at once.
const (
	mostReaders = 32 // open pages, and requests for a status or a replay
	mostUploads = 2
	mostOrders  = 16 // that wait for the team
)

const (
	updatePeriod = 100 * time.Millisecond
	writeTimeout = time.Minute // for one answer or update
)

// Server is an http.Handler. Hear and PassOrder belong to one goroutine.
type Server struct {
	Options
	http.Handler

	page             []byte
	orders           chan *pending
	readers, uploads chan struct{}

	mu        sync.Mutex
	watch     watch
	ground    fleet.Ground // that the floor is being built from, or was
	building  bool
	updated   chan struct{} // closed, and replaced, when pages are due an update
	updatedAt time.Time
}

// New returns a server that has heard nothing yet.
func New(options Options) (*Server, error) {
	s := &Server{
		Options: options, orders: make(chan *pending, mostOrders), readers: make(chan struct{}, mostReaders), uploads: make(chan struct{}, mostUploads),
		watch: watch{recorder: replay.New(options.Title)}, updated: make(chan struct{}),
	}
	var page bytes.Buffer
	if err := replay.WriteLivePage(&page, options.ReadOnly); err != nil {
		return nil, err
	}
	s.page = page.Bytes()

	api := http.NewServeMux()
	api.Handle("GET /api/status", limited(s.readers, s.serveStatus))
	api.Handle("GET /api/replay", limited(s.readers, s.serveReplay))
	api.Handle("GET /api/updates", limited(s.readers, s.serveUpdates))
	s.routeOrders(api)
	all := http.NewServeMux()
	all.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		send(w, http.StatusOK, "text/html; charset=utf-8", s.page)
	})
	all.Handle("/api/", s.guardTeam(api))
	s.Handler = s.guardHost(all)
	return s, nil
}

// Hear takes news of the team. It must come several times a second, even if nothing has changed:
// pages get no updates without it, and so can tell that they are out of date.
func (s *Server) Hear(news *News) {
	const surveyTime = 20 * time.Millisecond
	s.mu.Lock()
	defer s.mu.Unlock()
	s.watch.take(news)
	if news.Ground != s.ground && !s.building {
		s.ground, s.building = news.Ground, true
		go s.buildFloor(news.Ground)
	}
	for began := time.Now(); time.Since(began) < surveyTime; {
		if !s.watch.recorder.Survey() {
			break
		}
	}
	if news.At.Sub(s.updatedAt) >= updatePeriod {
		close(s.updated)
		s.updated, s.updatedAt = make(chan struct{}), news.At
	}
}

func (s *Server) buildFloor(ground fleet.Ground) {
	picture, err := replay.NewFloor(ground.Grid)
	var floor travel.Floor
	if ground.Open {
		floor = travel.Open{}
	} else if ground.Grid != nil && err == nil {
		var built *travel.Map
		built, err = travel.NewMap(ground.Grid, ground.Options)
		if err == nil {
			floor = built
		}
	}
	if err != nil {
		s.Log.Warn("routes are not drawn", "cause", err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.watch.recorder.SetFloor(picture, floor)
	s.building = false
}

func (s *Server) team() fleet.Team {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.watch.team
}

func (s *Server) serveStatus(w http.ResponseWriter, _ *http.Request) {
	if team := s.team(); len(team) > 0 {
		sendJSON(w, http.StatusOK, team.Overview())
	} else {
		refuse(w, http.StatusServiceUnavailable, noRobot)
	}
}

const noRobot = "no robot of the team is heard"

func (s *Server) serveReplay(w http.ResponseWriter, _ *http.Request) {
	s.mu.Lock()
	run := s.watch.recorder.Snapshot()
	s.mu.Unlock()
	var page bytes.Buffer
	if err := run.WritePage(&page); err != nil {
		refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	w.Header().Set("Content-Disposition", `attachment; filename="replay.html"`)
	send(w, http.StatusOK, "text/html; charset=utf-8", page.Bytes())
}

// serveUpdates sends one line after another. A page that is slow gets fewer and longer ones, so nothing queues up for it.
func (s *Server) serveUpdates(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/x-ndjson")
	link, encoder := http.NewResponseController(w), json.NewEncoder(w)
	_ = link.SetReadDeadline(time.Time{}) // it would end the request
	var feed replay.Feed
	began := time.Now()
	s.mu.Lock()
	updated := s.updated
	s.mu.Unlock()
	for {
		select {
		case <-updated:
		case <-r.Context().Done():
			return
		}
		s.mu.Lock()
		update := feed.Next(s.watch.recorder)
		updated = s.updated
		s.mu.Unlock()
		_ = link.SetWriteDeadline(time.Now().Add(writeTimeout))
		stamped := struct {
			*replay.Update
			Sent int64 `json:"sent"` // milliseconds, by which the page sees a backlog
		}{update, time.Since(began).Milliseconds()}
		if encoder.Encode(stamped) != nil || link.Flush() != nil {
			return
		}
	}
}
