package format_test

import (
	"path/filepath"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/internal/testmodels"
)

func TestCollectionsReadAndRoundTrip(t *testing.T) {
	paths, _ := filepath.Glob(testmodels.Path(t, "*", "*"))
	for _, path := range paths {
		if _, err := format.KindOf(path); err != nil || strings.Contains(path, "typo") || strings.Contains(path, "cut-short") {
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
