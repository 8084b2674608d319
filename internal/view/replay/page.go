package replay

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
)

//go:embed web
var web embed.FS

// scripts become one module, in this order. Those of a replay, or of a live page, follow.
var scripts = []string{
	"words.js", "run.js", "scene.js", "marks.js", "camera.js", "labels.js", "map.js", "timeline.js",
	"auction.js", "lists.js", "summary.js", "player.js",
}

// The browser may run our script and style, and may fetch nothing.
const policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s"

// WritePage writes a whole run as a page that plays it.
func (u *Update) WritePage(w io.Writer) error {
	run := *u
	run.Duration = max(u.Duration, u.Whole.Start+1)
	return writePage(w, map[string]any{"Title": u.Whole.Title, "Run": &run}, policy, "replay.js")
}

// WriteLivePage writes the page of `fleet web`. It holds nothing of the team, and fetches its updates from the server.
func WriteLivePage(w io.Writer, readOnly bool) error {
	values, own := map[string]any{"Title": "fleet", "Live": true, "Orders": !readOnly}, []string{"live.js"}
	if !readOnly {
		own = append(own, "orders.js", "placing.js")
	}
	return writePage(w, values, policy+"; connect-src 'self'", own...)
}

func writePage(w io.Writer, values map[string]any, policy string, ownScripts ...string) error {
	page, err := template.ParseFS(web, "web/page.html")
	if err != nil {
		return err
	}
	style, err := join("page.css")
	if err != nil {
		return err
	}
	script, err := join(slices.Concat(scripts, ownScripts)...)
	if err != nil {
		return err
	}
	values["Policy"], values["Style"], values["Script"] = fmt.Sprintf(policy, digest(style), digest(script)), template.CSS(style), template.JS(script)
	return page.Execute(w, values)
}

func join(names ...string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		text, err := web.ReadFile("web/" + name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	return all.String(), nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
