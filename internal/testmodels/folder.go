// Package testmodels supplies tests with models: seeded random ones, and the
// public collections that are kept outside the repository.
package testmodels

import (
	"os"
	"path/filepath"
	"testing"
)

// FolderVariable names the folder that holds the outside collections.
const FolderVariable = "INFEAS_MODELS"

// Path returns the place of a file or folder among the outside collections,
// and skips the test if there are none.
func Path(tb testing.TB, parts ...string) string {
	tb.Helper()
	root := os.Getenv(FolderVariable)
	if root == "" {
		tb.Skipf("set %s to the folder of test models", FolderVariable)
	}
	return filepath.Join(append([]string{root}, parts...)...)
}
