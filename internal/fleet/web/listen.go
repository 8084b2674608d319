package web

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/netutil"
)

// DefaultAddress is where a server listens unless told otherwise.
const DefaultAddress = "127.0.0.1:8470"

const (
	mostConnections = 256
	leastTokenBytes = 16
)

// Endpoint says where and how to listen.
type Endpoint struct {
	Address           string
	TokenFile         string // may be empty, like the files of TLS
	CertFile, KeyFile string
}

// Listener is an open port.
type Listener struct {
	net.Listener
	Token     string   // empty if none is needed
	Hosts     []string // this machine's names, if others can reach it
	URL       string   // to open in a browser, with the token if that was made up here
	Cleartext bool     // the token crosses a network unencrypted
}

// Listen opens the port. Beyond loopback there is always a token: that of the file, or else a new one.
func (e *Endpoint) Listen() (*Listener, error) {
	token, err := e.token()
	if err != nil {
		return nil, err
	}
	secure, err := e.tls()
	if err != nil {
		return nil, err
	}
	host, _, err := net.SplitHostPort(e.Address)
	if err != nil {
		return nil, fmt.Errorf("--listen is %q, but must be HOST:PORT, such as %s", e.Address, DefaultAddress)
	}
	port, err := net.Listen("tcp", e.Address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}
	l := &Listener{Listener: netutil.LimitListener(port, mostConnections), Token: token, Hosts: []string{host}}
	bound, scheme, fragment := port.Addr().(*net.TCPAddr), "http", ""
	if secure != nil {
		l.Listener, scheme = tls.NewListener(l.Listener, secure), "https"
	}
	if !bound.IP.IsLoopback() {
		name, _ := os.Hostname()
		l.Hosts, l.Cleartext = append(l.Hosts, name, name+".local"), secure == nil
		if bound.IP.IsUnspecified() {
			host = name
		}
		if token == "" {
			l.Token = rand.Text()
			fragment = "#token=" + l.Token
		}
	}
	l.URL = fmt.Sprintf("%s://%s/%s", scheme, net.JoinHostPort(host, strconv.Itoa(bound.Port)), fragment)
	return l, nil
}

func (e *Endpoint) token() (string, error) {
	if e.TokenFile == "" {
		return "", nil
	}
	data, err := os.ReadFile(e.TokenFile)
	if err != nil {
		return "", fmt.Errorf("--token-file: %w", err)
	}
	token := strings.TrimSpace(string(data))
	if len(token) < leastTokenBytes || len(token) > 512 || strings.ContainsFunc(token, func(c rune) bool { return c <= ' ' || c > '~' }) {
		return "", fmt.Errorf("%s: a token must be %d to 512 ASCII characters with no space; `openssl rand -hex 16` makes one", e.TokenFile, leastTokenBytes)
	}
	return token, nil
}

func (e *Endpoint) tls() (*tls.Config, error) {
	if e.CertFile == "" && e.KeyFile == "" {
		return nil, nil
	}
	if e.CertFile == "" || e.KeyFile == "" {
		return nil, errors.New("give both --tls-cert and --tls-key, or neither")
	}
	pair, err := tls.LoadX509KeyPair(e.CertFile, e.KeyFile)
	if err != nil {
		return nil, fmt.Errorf("%s and %s: %w", e.CertFile, e.KeyFile, err)
	}
	return &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}, nil
}

// Serve answers requests on l until ctx ends.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	server := &http.Server{
		Handler: s, BaseContext: func(net.Listener) context.Context { return ctx }, ErrorLog: slog.NewLogLogger(s.Log.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
