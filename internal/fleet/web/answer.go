package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"
)

// answer is the body of an order's response, and of any refusal.
type answer struct {
	OK       bool      `json:"ok"`
	Message  string    `json:"message"`
	Verdicts []verdict `json:"verdicts,omitempty"`
	Warnings []string  `json:"warnings,omitempty"` // about a file
}

// verdict is what became of one job; see msg/Verdict.
type verdict struct {
	ID      string `json:"id"`
	Outcome string `json:"outcome"`
	Message string `json:"message,omitempty"`
}

func send(w http.ResponseWriter, status int, contentType string, body []byte) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(writeTimeout))
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // the client has gone
}

func sendJSON(w http.ResponseWriter, status int, value any) {
	body, err := json.Marshal(value)
	if err != nil {
		refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	send(w, status, "application/json", append(body, '\n'))
}

func refuse(w http.ResponseWriter, status int, why string) { sendJSON(w, status, answer{Message: why}) }

// limited refuses a request while all the places are taken.
func limited(places chan struct{}, serve http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case places <- struct{}{}:
			defer func() { <-places }()
			serve(w, r)
		default:
			refuse(w, http.StatusTooManyRequests, fmt.Sprintf("the server is at its limit of %d such requests at a time", cap(places)))
		}
	}
}
