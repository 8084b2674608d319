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
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/netutil"
)

// DefaultAddress is where a server listens unless told otherwise.
const DefaultAddress = "127.0.0.1:8470"

const mostConnections = 256

// validToken has only characters that come through both a header and an address unchanged.
var validToken = regexp.MustCompile(`^[\w.~+/=-]{16,512}$`)

// Endpoint says where and how to listen.
type Endpoint struct {
	Address           string
	Hosts             []string // further names under which it is reached, as through a proxy
	TokenFile         string   // may be empty, like the files of TLS
	CertFile, KeyFile string
}

// Listener is an open port.
type Listener struct {
	net.Listener
	Token     string   // empty if none is needed
	Hosts     []string // the names that it answers to
	URL       string   // to open in a browser, with the token if that was made up here
	Cleartext bool     // the token crosses a network unencrypted
}

// Listen opens the port. If others can reach it, there is always a token: that of the file, or else a new one.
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
	l := &Listener{Listener: netutil.LimitListener(port, mostConnections), Token: token, Hosts: append([]string{host}, e.Hosts...)}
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
	}
	if token == "" && (!bound.IP.IsLoopback() || len(e.Hosts) > 0) {
		l.Token = rand.Text()
		fragment = "#token=" + l.Token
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
	if !validToken.MatchString(token) {
		return "", fmt.Errorf("%s: a token must be 16 to 512 letters, digits or any of -._~+/=; `openssl rand -hex 16` makes one", e.TokenFile)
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
