package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// guardHost refuses names that are not ours. Another site could point its own name at this
// machine, and a browser would then take our pages for that site's. An address cannot be pointed anywhere.
func (s *Server) guardHost(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Cache-Control", "no-store")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Content-Security-Policy", "frame-ancestors 'none'") // or another site could lure a click onto a button
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Referrer-Policy", "same-origin")

		host := strings.TrimSuffix((&url.URL{Host: r.Host}).Hostname(), ".")
		_, err := netip.ParseAddr(host)
		isHost := func(name string) bool { return strings.EqualFold(name, host) }
		if err != nil && !isHost("localhost") && !slices.ContainsFunc(s.Hosts, isHost) {
			refuse(w, http.StatusForbidden, fmt.Sprintf("this server does not answer to the name %.80q; use its address, or start it with --host", host))
			return
		}
		next.ServeHTTP(w, r)
	})
}

// guardTeam lets through only our own page and programs, and those only with the token.
func (s *Server) guardTeam(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// The library lets every GET pass, but other sites must not take up the readers' places either.
		asOrder := *r
		asOrder.Method = http.MethodPost
		switch {
		case origins.Check(&asOrder) != nil:
			refuse(w, http.StatusForbidden, "requests from other sites are refused")
		case !s.admits(r):
			w.Header().Set("WWW-Authenticate", "Bearer")
			refuse(w, http.StatusUnauthorized, "the token is missing or wrong; send it as `Authorization: Bearer TOKEN`")
		case s.ReadOnly && r.Method != http.MethodGet:
			refuse(w, http.StatusForbidden, "this server is read-only")
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// admits takes the same time however much of a token is right.
func (s *Server) admits(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given, wanted := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(s.Token))
	return s.Token == "" || strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(given[:], wanted[:]) == 1
}
