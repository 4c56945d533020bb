package format_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/internal/testmodels"
)

func isRefused(path string) bool {
	return slices.ContainsFunc([]string{"typo", "cut-short", "nan-rhs", "pulp-printed", "semicolons"}, func(part string) bool { return strings.Contains(path, part) })
}

func TestCollectionsReadAndRoundTrip(t *testing.T) {
	paths, _ := filepath.Glob(testmodels.Path(t, "*", "*"))
	for _, path := range paths {
		if kind, err := format.KindOf(path); err != nil || kind == format.NL || isRefused(path) {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, _, err := format.ReadFile(t.Context(), path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if m.Nonzeros() < 50_000 {
				checkRoundTrip(t, m)
			}
		})
	}
}
