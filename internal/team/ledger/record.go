package ledger

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// Kind tells the sorts of record apart.
type Kind uint8

// The kinds of record.
const (
	Job         Kind = iota
	Switch           // a setting of the team has been turned on
	Receipt          // a latched message has been obeyed
	Progress         // a robot has begun a job of several stops
	Mark             // the last order on some subject was given at a moment
	Enrolment        // a robot is of the team, and was somewhere at some time
	Closing          // a robot, named by the id, has closed an area
	AreaClosing      // an operator has closed an area
	OfSite           // a place, a charger or a parking spot
)

// State is how far a job has come. Of two endings of one acceptance, the higher one stands.
type State uint8

// The states of a job.
const (
	Open State = iota
	Failed
	Cancelled
	Done
)

func (s State) String() string { return [...]string{"open", "failed", "cancelled", "done"}[s] }

// MaxFailures is how many robots try a job before it ends as failed.
const MaxFailures = 3

// Record is an acceptance or a robot's progress, or else a note for the history: how a job ended,
// a receipt, a mark or an enrolment. It is also the message Record, and part of a line of the journal.
type Record struct {
	Kind Kind   `json:"kind,omitempty"`
	ID   string `json:"id"`
	Dot  Dot    `json:"dot,omitzero"` // of the acceptance

	// Aliases are further names of the acceptance, which has ended once any has; see Ledger.Compact.
	Aliases []Dot `json:"aliases,omitempty"`
	// Replaces names the acceptances of the same id that this one takes the place of.
	Replaces []Dot `json:"replaces,omitempty"`
	// Sent is the time of the newest message on a topic that this is or replaces.
	Sent int64 `json:"sent,omitempty"`

	Version uint64 `json:"version,omitempty"` // for users: it rises when a job is changed or sent again
	State   State  `json:"state,omitempty"`
	Stamp   Stamp  `json:"stamp,omitempty"` // of a note for the history
	// Moment is when the last order that asked for this was given, or else when it happened. Jobs from topics have none.
	Moment Moment `json:"moment_us,omitempty"`

	Stop
	Then     []Stop       `json:"then,omitempty"`
	Delivery bool         `json:"delivery,omitempty"`
	Unbroken bool         `json:"unbroken,omitempty"`
	Load     mission.Load `json:"load_millionths,omitempty"`
	Every    mission.Cost `json:"every_us,omitempty"`
	Priority int32        `json:"priority,omitempty"`
	Requires []string     `json:"requires,omitempty" ros:"required_capabilities"`
	Only     string       `json:"only,omitempty"` // the one robot that may do it

	// Since is when a timed job was accepted, when a patrol's last round was over, or when progress or a closure began.
	Since   Time   `json:"since_us,omitempty"`
	KeptUp  Time   `json:"kept_up_us,omitempty"` // when a patrol was last done, or first could have been; or when a closure was checked
	Retimed uint64 `json:"retimed,omitempty"`    // how often those two have been moved to another clock
	Round   uint64 `json:"round,omitempty"`      // of a patrol, from 0
	Made    uint8  `json:"made,omitempty"`       // stops
	Late    bool   `json:"late,omitempty"`       // one of them began after its deadline

	FailedBy []string `json:"failed_by,omitempty"` // sorted
	Robot    string   `json:"robot,omitempty"`     // who did it, or has begun it
	Note     string   `json:"note,omitempty"`      // why a robot failed, or the dock_id of a charger
	Nowhere  bool     `json:"nowhere,omitempty"`   // the robot of an enrolment did not know where it was

	Area   []float64 `json:"area,omitempty"`   // of a closure: x and y of each corner
	Unseen bool      `json:"unseen,omitempty"` // see Closure
}

// hasDot reports whether records of the kind are, or tell of, an acceptance.
func (k Kind) hasDot() bool { return k == Job || k == Switch || k == Progress || k >= Closing }

func (r *Record) isAcceptance() bool { return r.Kind.hasDot() && r.State == Open }

func (r *Record) needsAlias() bool {
	return r.Kind == Job && r.State == Open && r.Dot.Source.isMessage() && len(r.Aliases) == 0
}

// names returns all dots of the acceptance.
func (r *Record) names() []Dot { return append([]Dot{r.Dot}, r.Aliases...) }

// ends returns what must be said to end the acceptance.
func (r *Record) ends(stamp Stamp) []Range {
	if r.Kind == Switch { // a later turning-on from one source stands for the earlier ones too
		return []Range{{r.Dot.Source, 1, r.Dot.Counter, stamp}}
	}
	var ranges []Range
	for _, dot := range append(r.names(), r.Replaces...) {
		ranges = append(ranges, dot.endedAt(stamp))
	}
	return ranges
}

func (r *Record) digest() uint64 {
	f := fingerprint.Of(r.Note).Number(r.standing()).Number(r.times()).Number(uint64(r.Kind)<<16 | uint64(r.State)<<8 | uint64(len(r.Aliases))).
		Number(uint64(r.Stamp)).Number(uint64(r.Sent)).Number(uint64(r.Moment))
	for _, dots := range [...][]Dot{{r.Dot}, r.Aliases, r.Replaces} {
		for _, dot := range dots {
			f = f.Number(uint64(dot.Source)).Number(dot.Counter)
		}
	}
	return f.Sum()
}

// times is a fingerprint of the fields that robots need not agree on before an auction: when things happened, and whether late.
func (r *Record) times() uint64 {
	if r.Since == 0 && r.KeptUp == 0 && r.Retimed == 0 && !r.Late && !r.Nowhere {
		return 0
	}
	return fingerprint.Of(strconv.FormatBool(r.Late), strconv.FormatBool(r.Nowhere)).Number(uint64(r.Since)).Number(uint64(r.KeptUp)).Number(r.Retimed).Sum()
}

// mergeAcceptances joins two accounts of one acceptance. Those of a message on a
// topic may differ, since each robot judged it, and transformed it, for itself.
func mergeAcceptances(a, b Record) Record {
	if cmp.Or(cmp.Compare(a.Dot.Counter, b.Dot.Counter), cmp.Compare(a.Content(), b.Content())) < 0 {
		a, b = b, a
	}
	a.mergeTimes(&b)
	switch { // each round of a patrol has its own failures
	case a.Round < b.Round:
		a.Round, a.FailedBy, a.Note = b.Round, b.FailedBy, b.Note
	case a.Round > b.Round:
		b.FailedBy, b.Note = nil, ""
	}
	a.Made, a.Late = max(a.Made, b.Made), a.Late || b.Late
	a.Moment = max(a.Moment, b.Moment)
	a.Robot = max(a.Robot, b.Robot)
	a.Aliases, a.Replaces = union(a.Aliases, b.Aliases), union(a.Replaces, b.Replaces)
	a.Version, a.Sent, a.Note = max(a.Version, b.Version), max(a.Sent, b.Sent), max(a.Note, b.Note)
	a.FailedBy = failures(a.FailedBy, b.FailedBy...)
	return a
}

// mergeTimes takes the times of the later round and, within a round, those that were moved to another clock last.
func (r *Record) mergeTimes(o *Record) {
	newer := r
	if cmp.Or(cmp.Compare(r.Round, o.Round), cmp.Compare(r.Retimed, o.Retimed), cmp.Compare(r.Since, o.Since)) < 0 {
		newer = o
	}
	if r.Retimed == o.Retimed {
		r.KeptUp = max(r.KeptUp, o.KeptUp)
	} else {
		r.KeptUp = newer.KeptUp
	}
	r.Since, r.Retimed = newer.Since, newer.Retimed
}

// mergeNotes keeps the later of two notes of one kind and id. If both
// end one acceptance, as after a split, a visit counts for more than its order.
func mergeNotes(a, b Record) Record {
	order := cmp.Compare(a.Stamp, b.Stamp)
	if a.Kind != Job {
		order = cmp.Compare(a.Moment, b.Moment)
	} else if a.Dot == b.Dot {
		order = cmp.Or(cmp.Compare(a.State, b.State), order)
	}
	order = cmp.Or(order, cmp.Compare(a.State, b.State), a.Dot.compare(b.Dot), strings.Compare(a.Robot, b.Robot),
		strings.Compare(a.Note, b.Note), cmp.Compare(a.Content(), b.Content()), slices.Compare(a.FailedBy, b.FailedBy),
		cmp.Compare(a.Round, b.Round), cmp.Compare(a.Made, b.Made), cmp.Compare(a.times(), b.times()))
	if order < 0 {
		a, b = b, a
	}
	a.Stamp, a.Version = max(a.Stamp, b.Stamp), max(a.Version, b.Version)
	a.Moment = max(a.Moment, b.Moment)
	return a
}

func failures(robots []string, more ...string) []string {
	all := slices.Concat(robots, more)
	slices.Sort(all)
	all = slices.Compact(all)
	return all[:min(len(all), MaxFailures)]
}
