package web

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func file(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func listen(t *testing.T, e Endpoint) *Listener {
	t.Helper()
	l, err := e.Listen()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = l.Close() })
	return l
}

func TestBeyondLoopbackThereIsAlwaysAToken(t *testing.T) {
	if host, _, _ := net.SplitHostPort(DefaultAddress); !net.ParseIP(host).IsLoopback() {
		t.Errorf("the default is %s", DefaultAddress)
	}
	if l := listen(t, Endpoint{Address: "localhost:0"}); l.Token != "" || l.Cleartext {
		t.Errorf("on loopback: %+v", l)
	}
	if l := listen(t, Endpoint{Address: "localhost:0", Hosts: []string{"proxy.example"}}); l.Token == "" {
		t.Errorf("behind a proxy: %+v", l)
	}
	// Nothing is served on these.
	one, other := listen(t, Endpoint{Address: ":0"}), listen(t, Endpoint{Address: "0.0.0.0:0"})
	if !validToken.MatchString(one.Token) || one.Token == other.Token || !strings.HasSuffix(one.URL, "/#token="+one.Token) || !one.Cleartext {
		t.Errorf("beyond it: %+v and %+v", one, other)
	}
	if l := listen(t, Endpoint{Address: ":0", TokenFile: file(t, []byte(token+"\n"))}); l.Token != token || strings.Contains(l.URL, token) {
		t.Errorf("with a file: %+v", l)
	}
}

func TestABadEndpointIsNamed(t *testing.T) {
	for want, e := range map[string]Endpoint{
		"HOST:PORT":       {Address: "8470"},
		"another address": {Address: listen(t, Endpoint{Address: "127.0.0.1:0"}).Addr().String()},
		"16 to 512":       {Address: ":0", TokenFile: file(t, []byte("\n"))},
		"no such file":    {Address: ":0", TokenFile: "missing"},
		"both":            {Address: ":0", CertFile: "cert.pem"},
		"PEM":             {Address: ":0", CertFile: file(t, nil), KeyFile: file(t, nil)},
	} {
		if _, err := e.Listen(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v, want %q", e, err, want)
		}
	}
}

func TestServesTLS(t *testing.T) {
	lender := httptest.NewTLSServer(nil) // of a certificate, and of a client that trusts it
	lender.Close()
	pair := lender.TLS.Certificates[0]
	key, err := x509.MarshalPKCS8PrivateKey(pair.PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	l := listen(t, Endpoint{
		Address:  "127.0.0.1:0",
		CertFile: file(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: pair.Certificate[0]})),
		KeyFile:  file(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
	})
	server := newRig(t, Options{})
	go func() { _ = server.Serve(t.Context(), l) }()
	response, err := lender.Client().Get(l.URL + "api/status")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK || response.TLS.Version < tls.VersionTLS12 {
		t.Errorf("got %+v", response)
	}
}
