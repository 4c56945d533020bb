package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the project's parts from the top. Each may import only those after it.
var layers = []string{
	".", "internal/release", "internal/screenshot", "internal/cli", "tui", "views", "sample-models", "internal/script", "python",
	"core/workspace", "core/explain", "internal/grid", "core/diagnose", "core/cause", "core/relax", "core/iis", "core/farkas",
	"core/solve", "core/qp", "core/mip", "core/nlp", "core/lp", "core/labels", "core/format", "internal/source", "internal/member", "core/model", "core/progress",
	"internal/atomicfile", "internal/parallel", "internal/text", "internal/lists",
}

// machinery is shared by the packages of core/. It has no place among them, as
// each part of it sits just below its users, but it knows nothing of the analyses.
const (
	machinery        = "core/internal"
	machineryCeiling = "core/solve"
)

const testSupport = "internal/testmodels"

func layerOf(folder string) int {
	if strings.HasPrefix(folder, machinery) {
		folder = machineryCeiling
	}
	return slices.IndexFunc(layers, func(layer string) bool {
		return folder == layer || strings.HasPrefix(folder, layer+"/")
	})
}

func checkImports(t *testing.T, path string) {
	t.Helper()
	folder := filepath.ToSlash(filepath.Dir(path))
	if folder == testSupport {
		return
	}
	if layerOf(folder) < 0 {
		t.Errorf("%s is in no layer", folder)
	}
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		if own, ok := strings.CutPrefix(imported, "infeas/"); ok && !strings.HasPrefix(own, machinery) && layerOf(own) < layerOf(folder) {
			t.Errorf("%s imports %s, which is above it", path, own)
		}
		isInterface := strings.Contains(imported, "charmbracelet") || strings.Contains(imported, "cobra")
		if imported == "C" || (isInterface && strings.HasPrefix(folder, "core/")) {
			t.Errorf("%s imports %s", path, imported)
		}
	}
}

func TestImportsPointDown(t *testing.T) {
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.ContainsAny(entry.Name()[:1], "._") {
			return fs.SkipDir // as the go command does
		}
		if err == nil && strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			checkImports(t, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
