package missionfile

import (
	"regexp"
	"strings"
	"time"

	"auction_routing/internal/mission"
)

var (
	hoursMinutesSeconds = regexp.MustCompile(`^(\d{1,4}):([0-5]\d):([0-5]\d)$`)
	dateLayouts         = []string{"2006-01-02T15:04", "2006-01-02T15:04:05", time.RFC3339}
)

// seconds reads a duration such as 90, "15 min" or "0:15:00". It is zero if key is left out.
func (rec record) seconds(key string) float64 {
	if !rec.has(key) {
		return 0
	}
	n := rec.values[key]
	text := plainDigits(strings.TrimSpace(rec.scalar(key, n)))
	if parts := hoursMinutesSeconds.FindStringSubmatch(text); parts != nil {
		d, _ := time.ParseDuration(parts[1] + "h" + parts[2] + "m" + parts[3] + "s")
		return d.Seconds()
	}
	if strings.Contains(text, ":") {
		rec.fail(n, "%s is %s, which is no clear length of time; write it as 90, 15 min or 0:15:00", key, describe(n))
		return 0
	}
	if number, unit := (column{field: field{units: times}}).measure(text); unit != "" {
		return rec.finite(key, scalar(n.Line, number)) * times[unit].times / times[unit].over
	}
	return rec.finite(key, n)
}

// period is seconds for a key whose zero would be taken for "left out".
func (rec record) period(key string) mission.Cost {
	seconds := rec.seconds(key)
	if rec.has(key) && seconds <= 0 {
		rec.fail(rec.values[key], "%s is %v; make it more than 0, or leave it out", key, seconds)
	}
	return mission.TimeOf(seconds)
}

// moment is a time, counted from the reader's start.
type moment struct {
	mission.Cost
	daily    bool // it was given as a time of day
	tomorrow bool // which has passed today
}

// moment reads a duration, a time of day such as 14:30, or a date with a time.
func (rec record) moment(key string) moment {
	if !rec.has(key) {
		return moment{}
	}
	n := rec.values[key]
	text := plainDigits(strings.TrimSpace(rec.scalar(key, n)))
	for _, layout := range dateLayouts {
		if at, err := time.ParseInLocation(layout, strings.Replace(text, " ", "T", 1), rec.Start.Location()); err == nil {
			return moment{Cost: mission.TimeOf(max(at.Sub(rec.Start).Seconds(), 0))}
		}
	}
	if strings.HasPrefix(text, "0:") && hoursMinutesSeconds.MatchString(text) {
		rec.fail(n, "%s is %s, which may be a time of day or a length of time; write it as 00:15 or as 15 min", key, describe(n))
	}
	if at, err := mission.TimeOfDay(text, rec.Start); err == nil {
		passed := at.Before(rec.Start.Truncate(time.Minute))
		if passed {
			at = at.AddDate(0, 0, 1)
		}
		return moment{mission.TimeOf(max(at.Sub(rec.Start).Seconds(), 0)), true, passed}
	}
	if strings.Contains(text, ":") || !strings.ContainsAny(text, "0123456789") {
		rec.fail(n, "%s is %s, which is no time; write it as 90, 15 min, 14:30 or 2027-01-31 14:30", key, describe(n))
		return moment{}
	}
	return moment{Cost: mission.TimeOf(rec.seconds(key))}
}

// deadline is moment for a key whose zero means "at once", and not "left out".
func (rec record) deadline(key string) moment {
	m := rec.moment(key)
	if rec.has(key) && m.Cost == 0 {
		m.Cost = 1
	}
	rec.warnOfTomorrow(key, m)
	return m
}

// opening reads earliest. A time of day is its next occurrence, unless the window that it opens is open now. That closes at latest, unless that is zero.
func (rec record) opening(latest mission.Cost) mission.Cost {
	m := rec.moment("earliest")
	if m.daily && latest != 0 && m.Cost > latest {
		return 0
	}
	rec.warnOfTomorrow("earliest", m)
	return m.Cost
}

// warnOfTomorrow speaks once a file.
func (rec record) warnOfTomorrow(key string, m moment) {
	if m.tomorrow && !rec.warnedOfTomorrow {
		rec.warnedOfTomorrow = true
		rec.warn(rec.values[key].Line, "%s is %s, which has passed at %s, and is taken for tomorrow", key, describe(rec.values[key]), rec.Start.Format("15:04"))
	}
}
