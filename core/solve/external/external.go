// Package external hands models to a solver that the user has installed: HiGHS,
// SCIP, CBC or Gurobi. The solver travels in the context, as progress does, and
// package solve checks what it answers.
package external

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"infeas/core/model"
)

// Solver is an installed program. It is safe for concurrent use.
type Solver struct {
	dialect *dialect
	path    string
	failure atomic.Pointer[error]
	// running is held for reading by each run, until its folder is gone.
	running sync.RWMutex
}

// Find returns the solver with the given name, which is looked up on the PATH,
// or at the given path. The name of the file tells which solver it is.
func Find(nameOrPath string) (*Solver, error) {
	file := strings.ToLower(filepath.Base(nameOrPath))
	at := slices.IndexFunc(dialects, func(d *dialect) bool { return strings.Contains(file, strings.ToLower(d.name)) })
	if at < 0 {
		return nil, fmt.Errorf("%q is not a solver that can be used: give highs, scip, cbc or gurobi, or the path of one", nameOrPath)
	}
	d, program := dialects[at], nameOrPath
	if strings.EqualFold(nameOrPath, d.name) {
		program = d.program
	}
	path, err := exec.LookPath(program)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, fmt.Errorf("%s was not found: there is no %q on the PATH; install it, or give its path", d.name, program)
	case errors.Is(err, os.ErrNotExist):
		return nil, fmt.Errorf("%s was not found: there is no file %q", d.name, program)
	case err != nil:
		return nil, fmt.Errorf("%s cannot be run: %w", d.name, err)
	}
	return &Solver{dialect: d, path: path}, nil
}

// OnPath returns the name, as [Find] takes it, of a solver on the PATH that takes the model, or "".
func OnPath(m *model.Model) string {
	for _, d := range dialects {
		if _, err := exec.LookPath(d.program); err == nil && d.refuses(m) == "" {
			return strings.ToLower(d.name)
		}
	}
	return ""
}

// Name returns "HiGHS", "SCIP", "CBC" or "Gurobi".
func (s *Solver) Name() string { return s.dialect.name }

// Err returns the first failure of the program, or nil.
func (s *Solver) Err() error {
	if failure := s.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// Wait returns once the runs that have started are over and have removed their
// folders. Call it before the process exits, after ending their contexts.
func (s *Solver) Wait() {
	s.running.Lock()
	defer s.running.Unlock()
}

// Refuses names a part of the model that is not given to this solver, such as "indicator rows", or returns "".
func (s *Solver) Refuses(m *model.Model) string { return s.dialect.refuses(m) }

type solverKey struct{}

// With returns a context whose verdicts and solves go to the solver. With nil they go to the built-in engines.
func With(ctx context.Context, s *Solver) context.Context {
	return context.WithValue(ctx, solverKey{}, s)
}

// From returns the context's solver, or nil.
func From(ctx context.Context) *Solver {
	s, _ := ctx.Value(solverKey{}).(*Solver)
	return s
}
