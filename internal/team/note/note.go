// Package note is how the state machines tell people of things, without doing I/O.
package note

import (
	"fmt"
	"log/slog"
)

// Note is a line for the log.
type Note struct {
	Level slog.Level
	Text  string
	// Lasting marks a condition that is noted over and over while it holds.
	// It is logged once and, at slog.LevelError, shown in the status meanwhile.
	Lasting bool
}

// List collects the notes of one step.
type List []Note

// Infof notes an event.
func (l *List) Infof(format string, args ...any) { l.add(slog.LevelInfo, false, format, args) }

// Warnf notes an event that was not meant to happen.
func (l *List) Warnf(format string, args ...any) { l.add(slog.LevelWarn, false, format, args) }

// Advisef notes a lasting condition that a person may want to know of.
func (l *List) Advisef(format string, args ...any) { l.add(slog.LevelWarn, true, format, args) }

// Problemf notes a lasting fault that needs a person.
func (l *List) Problemf(format string, args ...any) { l.add(slog.LevelError, true, format, args) }

func (l *List) add(level slog.Level, lasting bool, format string, args []any) {
	*l = append(*l, Note{level, fmt.Sprintf(format, args...), lasting})
}
