package textfile

import (
	"errors"
	"fmt"
)

// lineError is a fault on one line of a file.
type lineError struct {
	line  int
	cause string
}

func (e *lineError) Error() string { return fmt.Sprintf("%d: %s", e.line, e.cause) }

// ErrorAt takes line 0 for a fault of a whole file, or of what is from no file.
func ErrorAt(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf(format, args...)
	}
	return &lineError{line, fmt.Sprintf(format, args...)}
}

// Locate puts err in the form "file:line: cause", which editors can follow.
func Locate(path string, err error) error {
	if path == "" {
		return err
	}
	if _, ok := errors.AsType[*lineError](err); ok {
		return fmt.Errorf("%s:%w", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}
