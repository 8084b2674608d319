package auction

import (
	"fmt"
	"log/slog"
	"slices"
	"time"
)

// complaint is a fault that lasts. It is logged once, and stays in the status
// for as long as it keeps occurring.
type complaint struct {
	text string
	last time.Duration
}

const (
	maxComplaints   = 16
	complaintMemory = 15 * time.Second
)

func (m *Member) complain(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if i := slices.IndexFunc(m.complaints, func(c complaint) bool { return c.text == text }); i >= 0 {
		m.complaints[i].last = m.now
	} else if len(m.complaints) < maxComplaints {
		m.complaints, m.out.Changed = append(m.complaints, complaint{text, m.now}), true
		m.note(slog.LevelError, "%s", text)
	}
}

func (m *Member) expireComplaints() {
	before := len(m.complaints)
	m.complaints = slices.DeleteFunc(m.complaints, func(c complaint) bool { return m.now-c.last > complaintMemory })
	m.out.Changed = m.out.Changed || len(m.complaints) != before
}
