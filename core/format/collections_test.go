package format_test

import (
	"path/filepath"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/internal/testmodels"
)

func TestCollections(t *testing.T) {
	paths, _ := filepath.Glob(testmodels.Path(t, "*", "*"))
	for _, path := range paths {
		if _, err := format.KindOf(path); err != nil || strings.Contains(path, "typo") || strings.Contains(path, "cut-short") {
			continue
		}
		_, warnings, err := format.ReadFile(t.Context(), path, format.Options{})
		if err != nil {
			t.Error(err)
		}
		for _, w := range warnings {
			t.Log(filepath.Base(path), w)
		}
	}
}
