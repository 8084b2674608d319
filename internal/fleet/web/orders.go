package web

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/fleet"
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// mostOrderBytes is enough to cancel the most jobs that there can be, by the longest ids.
const mostOrderBytes = 4 << 20

// pending is an order that waits to be passed on.
type pending struct {
	order fleet.Order
	asker context.Context
	done  chan struct{}
	reply fleet.Reply
	err   error
}

// PassOrder has give put the next order to the team, if one is waiting.
func (s *Server) PassOrder(give func(context.Context, fleet.Order) (fleet.Reply, error)) {
	select {
	case p := <-s.orders:
		p.err = p.asker.Err() // an order that nobody waits for any longer must not move a robot
		if p.err == nil {
			p.reply, p.err = give(p.asker, p.order)
		}
		close(p.done)
	default:
	}
}

func (s *Server) routeOrders(api *http.ServeMux) {
	api.HandleFunc("POST /api/jobs", s.serveJobs)
	for _, verb := range []fleet.Verb{fleet.Cancel, fleet.Settle, fleet.Pause, fleet.Resume, fleet.Withdraw, fleet.Rejoin, fleet.Clear, fleet.Reopen} {
		api.HandleFunc("POST /api/"+string(verb), func(w http.ResponseWriter, r *http.Request) {
			order, err := readOrder(verb, http.MaxBytesReader(w, r.Body, mostOrderBytes))
			if err != nil {
				refuseBody(w, err)
				return
			}
			s.give(w, r, order, nil)
		})
	}
}

// readOrder refuses keys that the verb does not take: a pause that names a robot would stop them all.
func readOrder(verb fleet.Verb, body io.Reader) (fleet.Order, error) {
	var (
		cancel struct {
			IDs []string `json:"ids"`
			All bool     `json:"all"`
		}
		settle struct {
			ID      string            `json:"id"`
			Outcome ledger.Settlement `json:"outcome"`
		}
		reopen struct {
			IDs []string `json:"ids"`
		}
		named struct {
			Robot string `json:"robot"`
		}
	)
	keys := map[fleet.Verb]any{fleet.Cancel: &cancel, fleet.Settle: &settle, fleet.Reopen: &reopen, fleet.Pause: &struct{}{}, fleet.Resume: &struct{}{}}[verb]
	decoder := json.NewDecoder(body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(cmp.Or(keys, any(&named))); err != nil && !errors.Is(err, io.EOF) {
		return fleet.Order{}, fmt.Errorf("the body is not the JSON of %s: %w", verb, err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return fleet.Order{}, fmt.Errorf("the body goes on after its JSON: %w", cmp.Or(err, errors.New("send one order at a time")))
	}
	order := fleet.Order{Verb: verb, IDs: append(cancel.IDs, reopen.IDs...), All: cancel.All, Outcome: settle.Outcome, Robot: named.Robot}
	if verb == fleet.Settle {
		order.IDs = []string{settle.ID}
	}
	return order, order.Validate()
}

func (s *Server) serveJobs(w http.ResponseWriter, r *http.Request) {
	var order *fleet.Order
	var warnings []string
	// The place is free again before the team is asked, so that a slow team holds up no upload.
	limited(s.uploads, func(w http.ResponseWriter, r *http.Request) {
		var err error
		order, warnings, err = readJobs(r.URL.Query(), http.MaxBytesReader(w, r.Body, missionfile.MaxFileBytes))
		if err != nil {
			refuseBody(w, err)
		}
	})(w, r)
	if order != nil {
		s.give(w, r, *order, warnings)
	}
}

func readJobs(query url.Values, body io.Reader) (*fleet.Order, []string, error) {
	known := []string{"name", "again", "frame", "encoding", "angles"}
	for key := range query {
		if !slices.Contains(known, key) {
			return nil, nil, fmt.Errorf("%.40q is not one of the parameters %v", key, known)
		}
	}
	again, err := strconv.ParseBool(cmp.Or(query.Get("again"), "false"))
	if err != nil {
		return nil, nil, fmt.Errorf("again is %.40q, but must be true or false", query.Get("again"))
	}
	data, err := io.ReadAll(body)
	if err != nil {
		return nil, nil, err
	}
	name := cmp.Or(query.Get("name"), "request")
	name = mission.Plain(name[max(len(name)-mission.MaxNameBytes, 0):]) // the end tells the format
	file, err := missionfile.Options{Encoding: query.Get("encoding"), Angles: query.Get("angles")}.ParseUpload(name, data)
	if err != nil {
		return nil, nil, err
	}
	m := &file.Mission
	return &fleet.Order{Verb: fleet.Send, Jobs: m.Jobs, Site: m.Site, Closures: m.Closures, Again: again, Frame: query.Get("frame")}, file.Warnings, nil
}

func refuseBody(w http.ResponseWriter, err error) {
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		refuse(w, http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is larger than the limit of %d MiB", large.Limit>>20))
	} else {
		refuse(w, http.StatusBadRequest, err.Error())
	}
}

// give answers with the team's verdict. With no robot in hearing it keeps no order for later.
func (s *Server) give(w http.ResponseWriter, r *http.Request, order fleet.Order, warnings []string) {
	if len(s.team()) == 0 {
		refuse(w, http.StatusServiceUnavailable, noRobot+", so the order was not given")
		return
	}
	p := &pending{order: order, asker: r.Context(), done: make(chan struct{})}
	select {
	case s.orders <- p:
	default:
		refuse(w, http.StatusTooManyRequests, fmt.Sprintf("%d orders wait for the team already", mostOrders))
		return
	}
	select {
	case <-p.done:
	case <-r.Context().Done():
		refuse(w, http.StatusGatewayTimeout, "the server is stopping; the order may or may not have reached the team")
		return
	}
	if p.err != nil {
		refuse(w, http.StatusGatewayTimeout, p.err.Error())
		return
	}
	a, status := answerOf(&order, &p.reply, warnings), http.StatusOK
	if !a.OK {
		status = http.StatusConflict
	}
	s.Log.Info("an order was answered", "order", order.Verb, "from", r.RemoteAddr, "ok", a.OK)
	sendJSON(w, status, a)
}

func answerOf(order *fleet.Order, reply *fleet.Reply, warnings []string) answer {
	var text strings.Builder
	err := order.WriteReply(&text, reply)
	if err != nil {
		fmt.Fprintln(&text, err)
	}
	for _, warning := range warnings {
		fmt.Fprintln(&text, "warning:", warning)
	}
	a := answer{OK: err == nil, Message: strings.TrimSpace(text.String()), Warnings: warnings}
	for _, v := range reply.Verdicts {
		a.Verdicts = append(a.Verdicts, verdict{v.ID, string(v.Outcome), v.Message})
	}
	return a
}
