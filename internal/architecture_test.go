// Package internal has only the tests that hold its folders to docs/architecture.md.
package internal

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the folders from the bottom up. Each imports only itself and those before it.
var layers = []string{
	"mission", "ros", "cli", "travel", "planner", "bidder",
	"team/fingerprint", "team/note", "team/ledger", "team/membership", "team/auction", "team/traffic", "team",
	"robot", "files", "view/palette", "view/report", "wire", "view", "standin", "sim", "node", "fleet", "fleetsim",
}

func layerOf(folder string) int {
	best := -1
	for i, layer := range layers {
		if (folder == layer || strings.HasPrefix(folder, layer+"/")) && (best < 0 || len(layer) > len(layers[best])) {
			best = i
		}
	}
	return best
}

// eachSource parses every Go file below this folder that is no test.
func eachSource(t *testing.T, visit func(folder string, file *ast.File, at func(ast.Node) token.Position)) {
	t.Helper()
	files := token.NewFileSet()
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err == nil {
			visit(filepath.Dir(path), file, func(n ast.Node) token.Position { return files.Position(n.Pos()) })
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestImportsPointDown(t *testing.T) {
	eachSource(t, func(folder string, file *ast.File, at func(ast.Node) token.Position) {
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "auction_routing/internal/")
			if ours && layerOf(imported) > layerOf(folder) {
				t.Errorf("%v: %s is not below %s", at(spec), imported, folder)
			}
		}
	})
}

func TestStateMachinesHaveNoClockGoroutineOrIO(t *testing.T) {
	forbidden := []string{"time.Now", "time.Since", "time.Sleep", "time.After", "time.AfterFunc", "rand.", "os.", "net."}
	seeded := []string{"New", "NewPCG", "Rand"} // of package rand; these replay
	eachSource(t, func(folder string, file *ast.File, at func(ast.Node) token.Position) {
		if !strings.HasPrefix(folder, "team") && !strings.HasPrefix(folder, "robot") {
			return
		}
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.GoStmt:
				t.Errorf("%v starts a goroutine", at(n))
			case *ast.SelectorExpr:
				if pkg, ok := n.X.(*ast.Ident); ok && !slices.Contains(seeded, n.Sel.Name) && (slices.Contains(forbidden, pkg.Name+".") || slices.Contains(forbidden, pkg.Name+"."+n.Sel.Name)) {
					t.Errorf("%v uses %s.%s", at(n), pkg.Name, n.Sel.Name)
				}
			}
			return true
		})
	})
}

func TestNoConditionAssigns(t *testing.T) {
	eachSource(t, func(_ string, file *ast.File, at func(ast.Node) token.Position) {
		ast.Inspect(file, func(n ast.Node) bool {
			var first ast.Stmt
			switch n := n.(type) {
			case *ast.IfStmt:
				first = n.Init
			case *ast.SwitchStmt:
				first = n.Init
			}
			if assignment, ok := first.(*ast.AssignStmt); first != nil && (!ok || assignment.Tok != token.DEFINE) {
				t.Errorf("%v: make this a statement of its own", at(first))
			}
			return true
		})
	})
}
