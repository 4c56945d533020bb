package workspace

import (
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"
)

const suffix = ".infeas.json"

// Beside returns the saved workspace that lies beside a model's file, or "" if there is none. For
// plan.lp that is plan.infeas.json. Failing that, it is the latest that seems to be of another version:
// plan.infeas.json for plan-next.lp, or plan12.infeas.json for plan13.lp. The file is not read.
func Beside(modelPath string) (path string) {
	folder, own := filepath.Dir(modelPath), stem(filepath.Base(modelPath))
	entries, _ := os.ReadDir(folder) // a folder that cannot be read offers nothing
	var latest time.Time
	for _, entry := range entries {
		name, isWorkspace := strings.CutSuffix(entry.Name(), suffix)
		if !isWorkspace || name != own && !isVersionOf(own, name) {
			continue
		}
		found := filepath.Join(folder, entry.Name())
		switch info, err := os.Stat(found); {
		case err != nil || !info.Mode().IsRegular():
		case name == own:
			return found
		case path == "" || info.ModTime().After(latest):
			path, latest = found, info.ModTime()
		}
	}
	return path
}

// stem returns a file's name without its format and its compression.
func stem(name string) string {
	for _, packed := range []string{".gz", ".bz2", ".xz"} {
		name = strings.TrimSuffix(name, packed)
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// isVersionOf reports whether name starts with the words of another, whose last numbers may differ.
func isVersionOf(name, other string) bool {
	words := strings.TrimRightFunc(other, func(r rune) bool { return !unicode.IsLetter(r) })
	rest, starts := strings.CutPrefix(name, words)
	return words != "" && starts && strings.IndexFunc(rest, unicode.IsLetter) != 0
}
