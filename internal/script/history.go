package script

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"infeas/core/model"
	"infeas/internal/atomicfile"
	"infeas/internal/lists"
	"infeas/internal/source"
)

// History is a folder with the last feasible run of each script, and of each test under pytest.
type History struct {
	Folder string
	// MostBytes bounds the folder. One run may take a quarter of it.
	MostBytes int64
}

// UserHistory returns the history in the user's cache.
func UserHistory() (History, error) {
	cache, err := os.UserCacheDir()
	if chosen := os.Getenv("XDG_CACHE_HOME"); filepath.IsAbs(chosen) { // on every system
		cache, err = chosen, nil
	}
	return History{Folder: filepath.Join(cache, "infeas", "history"), MostBytes: 512 << 20}, err
}

func (h History) path(s *Solve) string {
	return filepath.Join(h.Folder, fmt.Sprintf("%.16x.capture", sha256.Sum256([]byte(s.Script+"\x00"+s.Test))))
}

// Remember keeps each script or test of the run in which no solve failed, and reports whether one is new to it.
func (h History) Remember(r *Run) (isNew bool, err error) {
	for _, solves := range lists.Group(r.Solves, h.path) {
		if !lists.Every(solves, func(s *Solve) bool { return s.Solved }) {
			continue
		}
		path, sources := h.path(solves[0]), map[string]string{}
		if solves = h.latest(solves); len(solves) == 0 {
			continue
		}
		for _, c := range lists.Distinct(lists.Map(solves, func(s *Solve) *capture { return s.in })) {
			maps.Copy(sources, c.sources)
		}
		isNew = isNew || !IsCapture(path)
		if err := errors.Join(os.MkdirAll(h.Folder, 0o700), os.Chmod(h.Folder, 0o700)); err != nil {
			return false, err
		}
		if err := atomicfile.Write(path, true, func(w io.Writer) error { return writeCapture(w, sources, solves) }); err != nil {
			return false, err
		}
		err = errors.Join(err, os.Chmod(path, 0o600))
	}
	return isNew, errors.Join(err, h.trim())
}

// latest returns the last solves with a model, as many as one run may keep.
func (h History) latest(solves []*Solve) []*Solve {
	solves = lists.Keep(solves, func(s *Solve) bool { return s.Refusal == "" })
	first, room := len(solves), h.MostBytes/4
	for ; first > 0 && solves[first-1].Size <= room; first-- {
		room -= solves[first-1].Size
	}
	return solves[first:]
}

// trim removes the oldest runs until the rest fit.
func (h History) trim() (err error) {
	entries, _ := os.ReadDir(h.Folder) // there may be none yet
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	room := h.MostBytes
	for _, file := range files {
		if room -= file.Size(); room < 0 {
			err = errors.Join(err, os.Remove(filepath.Join(h.Folder, file.Name())))
		}
	}
	return err
}

// Clear forgets every run.
func (h History) Clear() error { return os.RemoveAll(h.Folder) }

// Earlier returns the remembered model that the solve's own, m, is a version of, and
// notes the changes of the source in script. It returns nil if there is none.
// Among several solves of the run, it is the one with the same number, or else the last.
func (h History) Earlier(r *Run, s *Solve, m *model.Model, script *source.Script) *model.Model {
	const mostTried = 4
	remembered, _ := readCapture(h.path(s)) // a damaged memory is none
	isAlike := func(other *Solve) bool { return other.Library == s.Library && other.Time < r.Solves[0].Time }
	candidates := lists.Keep(remembered.solves, isAlike)
	slices.SortFunc(candidates, func(a, b *Solve) int { return cmp.Compare(b.Time, a.Time) })
	ordinal := lists.Count(r.Solves, func(other *Solve) bool {
		return other.Script == s.Script && other.Test == s.Test && other.Time < s.Time
	})
	if len(candidates) > ordinal {
		candidates = slices.Insert(candidates, 0, candidates[len(candidates)-1-ordinal])
	}
	for _, candidate := range lists.Distinct(candidates[:min(len(candidates), mostTried)]) {
		if earlier, itsScript, err := candidate.Model(); err == nil {
			compared := *script
			if compared.Compare(itsScript, earlier, candidate.When()); isVersionOf(earlier, m) {
				*script = compared
				return earlier
			}
		}
	}
	return nil
}

// isVersionOf reports whether two models share half of the smaller one's columns, by name.
func isVersionOf(earlier, m *model.Model) bool {
	names := lists.Set(lists.Map(earlier.Columns, func(c model.Column) string { return c.Name }))
	return 2*lists.Count(m.Columns, func(c model.Column) bool { return names[c.Name] }) >= min(len(earlier.Columns), len(m.Columns))
}
