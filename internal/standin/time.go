package standin

import "time"

// ParseTime reads a moment of a simulation, such as 4m, 1m30s or plain seconds. It reports whether the word is one.
func ParseTime(word string) (time.Duration, bool) {
	t, err := time.ParseDuration(word)
	if err != nil {
		t, err = time.ParseDuration(word + "s")
	}
	return t, err == nil && t >= 0
}
