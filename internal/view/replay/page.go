package replay

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"

	"auction_routing/internal/mission"
)

//go:embed web
var web embed.FS

// scripts become one module, in this order.
var scripts = []string{"run.js", "marks.js", "map.js", "timeline.js", "panels.js", "player.js"}

// WritePage writes the run so far as a page. grid is nil on an open floor.
func (r *Recorder) WritePage(w io.Writer, title string, grid *mission.Grid) error {
	run, err := r.data(grid)
	if err != nil {
		return err
	}
	page, err := template.ParseFS(web, "web/page.html")
	if err != nil {
		return err
	}
	style, err := join("page.css")
	if err != nil {
		return err
	}
	script, err := join(scripts...)
	if err != nil {
		return err
	}
	// The browser may run our script and style, and may fetch nothing.
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s",
		digest(style), digest(script))
	return page.Execute(w, map[string]any{
		"Title": title, "Policy": policy, "Style": template.CSS(style), "Script": template.JS(script), "Run": run,
	})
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
