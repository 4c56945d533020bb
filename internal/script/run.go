package script

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"infeas/internal/atomicfile"
	"infeas/internal/lists"
	"infeas/internal/source"
	"infeas/internal/text"
	"infeas/python"
)

// Run is one run of a script, with its solves. Close removes their files.
type Run struct {
	// Solves are in the order in which they ended.
	Solves []*Solve
	// Warnings say how the script ended, if not well, and what went wrong with the recording.
	Warnings []string

	folder   string
	unhooked []string
	crashed  bool
}

// Command returns the command for the arguments of infeas run. A .py file is given to the Python on the path.
func Command(args []string) (*exec.Cmd, error) {
	if !strings.EqualFold(filepath.Ext(args[0]), ".py") {
		return exec.Command(args[0], args[1:]...), nil
	}
	if _, err := os.Stat(args[0]); err != nil {
		return nil, fmt.Errorf("%s: %w", args[0], text.Cause(err))
	}
	for _, name := range []string{"python", "python3", "py"} {
		if path, err := exec.LookPath(name); err == nil {
			return exec.Command(path, args...), nil
		}
	}
	return nil, fmt.Errorf("there is no python on the path; name yours, as in: infeas run -- .venv/bin/python %s", args[0])
}

// Record runs a command with the recorder on the path of every Python that it starts.
// A command that ends badly is no error, as it may have solved a model first.
func Record(cmd *exec.Cmd) (*Run, error) {
	folder, err := os.MkdirTemp("", "infeas-run-")
	if err != nil {
		return nil, fmt.Errorf("there is no room for the recorder: %w", err)
	}
	r := &Run{folder: folder}
	if err = cmp.Or(os.CopyFS(folder, python.Files), os.Rename(filepath.Join(folder, "infeas"), filepath.Join(folder, "_infeas"))); err == nil {
		paths := slices.Insert(filepath.SplitList(os.Getenv("PYTHONPATH")), 0, folder)
		cmd.Env = append(os.Environ(), "PYTHONPATH="+strings.Join(paths, string(filepath.ListSeparator)))
		err = InForeground(cmd)
	}
	if _, ended := errors.AsType[*exec.ExitError](err); err != nil && !ended {
		r.Close()
		return nil, fmt.Errorf("cannot run %s: %w", cmd.Args[0], text.Cause(err))
	}
	r.collect(err)
	return r, nil
}

// collect reads what the Pythons wrote. exit is the command's error.
func (r *Run) collect(exit error) {
	files, _ := fs.Glob(os.DirFS(r.folder), "*.capture")
	crash, lost := "", map[string]int{}
	for _, name := range files {
		c, err := readCapture(filepath.Join(r.folder, name))
		if err != nil {
			r.Warnings = append(r.Warnings, "a solve was not recorded to its end, and is left out")
		}
		r.Solves, r.Warnings = append(r.Solves, c.solves...), append(r.Warnings, c.troubles...)
		for _, e := range c.endings {
			r.unhooked, crash = append(r.unhooked, e.Unhooked...), cmp.Or(e.Crash, crash)
		}
		process, _, _ := strings.Cut(name, "-")
		for _, s := range c.solves {
			lost[process] = max(lost[process], s.Count)
		}
	}
	slices.SortStableFunc(r.Solves, func(a, b *Solve) int { return cmp.Compare(a.Time, b.Time) })
	if missing := lists.Sum(slices.Collect(maps.Values(lost)), func(count int) int { return count }) - len(r.Solves); missing > 0 {
		r.Warnings = append(r.Warnings, "to save room, "+text.Counted(missing, "early solve")+" had to go, and the rest are numbered without them")
	}
	if r.crashed = crash != "" && exit != nil; exit != nil {
		r.Warnings = append(r.Warnings, "the script ended with "+cmp.Or(crash, exit.Error()))
	}
	r.Warnings = lists.Distinct(r.Warnings)
}

// Close removes the run's files.
func (r *Run) Close() { _ = os.RemoveAll(r.folder) }

// Pick returns the place of the solve with a number from 1. For 0 it is the last failed solve, or else the last.
func (r *Run) Pick(number int) (int, error) {
	switch {
	case len(r.Solves) == 0:
		return 0, r.noSolve()
	case number > len(r.Solves):
		return 0, fmt.Errorf("there is no solve %d: the script made %s", number, text.Counted(len(r.Solves), "solve"))
	case number > 0:
		return number - 1, nil
	}
	for place, s := range slices.Backward(r.Solves) {
		if !s.Solved {
			return place, nil
		}
	}
	return len(r.Solves) - 1, nil
}

func (r *Run) noSolve() error {
	why := "It knows PuLP, Pyomo, linopy, PyPSA, highspy, cvxpy, PySCIPOpt, and SciPy's linprog and milp."
	if _, err := os.Stat(filepath.Join(r.folder, "started")); err != nil {
		why = "No Python started the recorder. It needs Python 3.9 or later, with PYTHONPATH passed on, and without -I, -E or -S."
	} else if len(r.unhooked) > 0 {
		why = "It cannot record " + text.List(lists.Distinct(r.unhooked), "or") + ". Have the script write an MPS or LP file, and open that."
	} else if r.crashed {
		return errors.New("infeas saw no solve before that")
	}
	return errors.New("infeas saw no solve. " + why)
}

// Files lists the user's modules that the script had loaded.
func (r *Run) Files() []string {
	captures := lists.Distinct(lists.Map(r.Solves, func(s *Solve) *capture { return s.in }))
	return lists.Distinct(lists.Flat(captures, func(c *capture) []string { return slices.Collect(maps.Keys(c.sources)) }))
}

// Summary says what was solved where, and how that ended.
func (s *Solve) Summary() string {
	parts := []string{s.Status, text.Counted(s.Rows, "row")}
	if s.Refusal != "" {
		parts[1] = "not recorded"
	}
	if s.At != nil {
		parts = append(parts, s.At.Place())
	}
	return text.Printable(strings.Join(slices.DeleteFunc(append(parts, s.Test), func(part string) bool { return part == "" }), ", "))
}

// Save writes the solve as a capture of its own. A module in which no row or
// column was made, which may hold settings or secrets, is left out.
func (s *Solve) Save(path string, overwrite bool) error {
	m, script, err := s.Model()
	if err != nil {
		return err
	}
	used := lists.Set(lists.Map(script.Parts(m, m.Members()), func(p source.Part) string { return p.File }))
	sources := maps.Clone(s.in.sources)
	maps.DeleteFunc(sources, func(file, _ string) bool { return !used[file] })
	return atomicfile.Write(path, overwrite, func(w io.Writer) error { return writeCapture(w, sources, []*Solve{s}) })
}
