//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// logging guards rcl's logging, which is global and not thread-safe.
var logging struct {
	sync.Mutex
	nodes int
}

func underLogLock[T any](f func(T) C.rcl_ret_t) func(T) C.rcl_ret_t {
	return func(arg T) C.rcl_ret_t {
		logging.Lock()
		defer logging.Unlock()
		return f(arg)
	}
}

// initLogging configures logging from the arguments of a process's first node.
func (n *Node) initLogging() error {
	logging.Lock()
	defer logging.Unlock()
	if logging.nodes == 0 {
		allocator := C.rcutils_get_default_allocator()
		if err := try(func() C.rcl_ret_t { return C.rcl_logging_configure(&n.context.global_arguments, &allocator) }); err != nil {
			return fmt.Errorf("set up logging (is ROS_LOG_DIR or ~/.ros/log writable?): %w", err)
		}
	}
	logging.nodes++
	n.cleanups = append(n.cleanups, cleanup{run: func() error {
		logging.Lock()
		defer logging.Unlock()
		logging.nodes--
		if logging.nodes > 0 {
			return nil
		}
		return try(func() C.rcl_ret_t { return C.rcl_logging_fini() })
	}})
	return nil
}

func (n *Node) initLogger() error {
	logging.Lock()
	defer logging.Unlock()
	if err := try(func() C.rcl_ret_t { return C.shim_rosout_init(n.handle) }); err != nil {
		return err
	}
	sink := &logSink{name: C.rcl_node_get_logger_name(n.handle)}
	n.logger = slog.New(logHandler{sink, slog.NewTextHandler(&sink.attrs, nil)})
	n.cleanups = append(n.cleanups, cleanup{run: func() error {
		logging.Lock()
		defer logging.Unlock()
		sink.name = nil
		return try(func() C.rcl_ret_t { return C.shim_rosout_fini(n.handle) })
	}})
	return nil
}

// Logger returns the node's logger, which writes to the console, the log file
// and /rosout. After Close it writes to standard error only.
func (n *Node) Logger() *slog.Logger { return n.logger }

// A logSink is what a node's handlers share, under the logging lock.
type logSink struct {
	name  *C.char // nil once the node is closed
	attrs bytes.Buffer
}

type logHandler struct {
	sink *logSink
	text slog.Handler // formats attributes into sink.attrs
}

func (h logHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return logHandler{h.sink, h.text.WithAttrs(attrs)}
}

func (h logHandler) WithGroup(name string) slog.Handler {
	return logHandler{h.sink, h.text.WithGroup(name)}
}

func (h logHandler) Enabled(_ context.Context, level slog.Level) bool {
	logging.Lock()
	defer logging.Unlock()
	if h.sink.name == nil {
		return level >= slog.LevelInfo
	}
	return bool(C.rcutils_logging_logger_is_enabled_for(h.sink.name, severity(level)))
}

func (h logHandler) Handle(ctx context.Context, record slog.Record) error {
	logging.Lock()
	defer logging.Unlock()

	bare := slog.Record{}
	record.Attrs(func(attr slog.Attr) bool { bare.AddAttrs(attr); return true })
	h.sink.attrs.Reset()
	if err := h.text.Handle(ctx, bare); err != nil {
		return err
	}
	attrs := strings.TrimPrefix(h.sink.attrs.String(), `level=INFO msg=""`)
	line := escape(record.Message + strings.TrimSuffix(attrs, "\n"))
	if h.sink.name == nil {
		_, err := fmt.Fprintf(os.Stderr, "[%s] %s\n", record.Level, line)
		return err
	}

	frame, _ := runtime.CallersFrames([]uintptr{record.PC}).Next()
	function, file, text := C.CString(frame.Function), C.CString(filepath.Base(frame.File)), C.CString(line)
	defer free(function)
	defer free(file)
	defer free(text)
	C.shim_log(severity(record.Level), h.sink.name, function, file, C.size_t(frame.Line), text)
	return nil
}

func severity(level slog.Level) C.int {
	switch {
	case level >= slog.LevelError:
		return C.RCUTILS_LOG_SEVERITY_ERROR
	case level >= slog.LevelWarn:
		return C.RCUTILS_LOG_SEVERITY_WARN
	case level >= slog.LevelInfo:
		return C.RCUTILS_LOG_SEVERITY_INFO
	}
	return C.RCUTILS_LOG_SEVERITY_DEBUG
}

// escape keeps text from steering a terminal or forging a line.
func escape(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}
