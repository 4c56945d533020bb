package external

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"infeas/core/format"
	"infeas/core/internal/general"
	"infeas/core/model"
	"infeas/internal/text"
)

// The files of one run, which lie in a temporary folder of its own.
const (
	modelFile    = "model.mps"
	solutionFile = "solution.sol"
	logFile      = "solver.log"
)

// Claim is what the program says of a model. Nothing in it is checked.
type Claim struct {
	// Status is Feasible if a limit ended the run after a point was found.
	// Unbounded means that the model is so, unless it is infeasible.
	Status model.Status
	Point  []float64
}

// Run solves a model that the solver does not refuse. A limit of 0 sets none but
// the context's deadline. The program is killed when the context ends.
func (s *Solver) Run(ctx context.Context, m *model.Model, limit time.Duration) (Claim, error) {
	if deadline, has := ctx.Deadline(); has {
		const reserve = 10 // one part in this many is for handing back the best point
		left := max(time.Until(deadline), time.Millisecond)
		limit = min(cmp.Or(limit, left), left-left/reserve)
	}
	expansion := general.Expand(m)
	claim, err := s.runInFolder(ctx, neutral(expansion.Model), limit)
	if ctx.Err() != nil {
		return Claim{}, ctx.Err()
	}
	if err != nil {
		err = fmt.Errorf("%s %w", s.Name(), err)
		s.failure.CompareAndSwap(nil, &err)
		return Claim{}, err
	}
	claim.Point = expansion.Point(claim.Point)
	return claim, nil
}

// neutral returns m with names that say nothing, and without the rows that demand nothing.
func neutral(m *model.Model) *model.Model {
	plain := m.Clone()
	plain.Name, plain.ObjectiveName, plain.Offset = "model", "obj", 0
	plain.Rows = slices.DeleteFunc(plain.Rows, func(row model.Row) bool { return row.Lower == -model.Inf && row.Upper == model.Inf })
	for i := range plain.Rows {
		plain.Rows[i].Name = "r" + strconv.Itoa(i)
	}
	for j := range plain.Columns {
		plain.Columns[j].Name = "x" + strconv.Itoa(j)
	}
	for k := range plain.Sets {
		plain.Sets[k].Name = "s" + strconv.Itoa(k)
	}
	return plain
}

func (s *Solver) runInFolder(ctx context.Context, m *model.Model, limit time.Duration) (Claim, error) {
	s.running.RLock()
	defer s.running.RUnlock()
	if ctx.Err() != nil {
		return Claim{}, ctx.Err()
	}
	folder, err := os.MkdirTemp("", "infeas-")
	if err != nil {
		return Claim{}, fmt.Errorf("has no folder to work in: %w", err)
	}
	defer os.RemoveAll(folder)
	const never = 1e8 // seconds
	args, settings := s.dialect.command(cmp.Or(limit.Seconds(), never))
	if err := prepare(folder, m, settings); err != nil {
		return Claim{}, fmt.Errorf("could not be given the model: %w", err)
	}
	ended := s.execute(ctx, folder, args)
	var exit *exec.ExitError
	if ended != nil && (!errors.As(ended, &exit) || !exit.Exited()) {
		return Claim{}, failure(ended, folder)
	}
	// An exit status proves little: HiGHS gives 1 for a mere warning, and CBC 0 after an error.
	claim, err := s.dialect.read(ctx, folder, m)
	if errors.Is(err, os.ErrNotExist) {
		return Claim{}, failure(ended, folder)
	} else if err != nil {
		return Claim{}, fmt.Errorf("gave an answer that cannot be read: %w", err)
	}
	return claim, nil
}

func prepare(folder string, m *model.Model, settings string) error {
	var mps bytes.Buffer
	if _, err := format.Write(&mps, m, format.MPS); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(filepath.Join(folder, modelFile), mps.Bytes(), 0o600), os.WriteFile(filepath.Join(folder, settingsFile), []byte(settings), 0o600))
}

// execute runs the program, with no shell and no input.
func (s *Solver) execute(ctx context.Context, folder string, args []string) error {
	log, err := os.Create(filepath.Join(folder, logFile))
	if err != nil {
		return err
	}
	defer log.Close()
	cmd := exec.CommandContext(ctx, s.path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, log, log
	return runTied(cmd)
}

var licenceTrouble = regexp.MustCompile(`(?im)^.*(error.*licen[cs]e|licen[cs]e.*(expired|error|not found|invalid)|no \w+ licen[cs]e).*$`)

// failure says why a run left no answer, from how it ended and from its log.
func failure(ended error, folder string) error {
	log := tail(filepath.Join(folder, logFile))
	if line := licenceTrouble.FindString(log); line != "" {
		return fmt.Errorf("has no licence for this: %s", text.Printable(strings.TrimSpace(line)))
	}
	how, exit := "ended without an answer", new(exec.ExitError)
	switch {
	case errors.As(ended, &exit) && exit.Exited():
		how += " (" + exit.String() + ")"
	case errors.As(ended, &exit):
		how = "crashed (" + exit.String() + ")"
	case ended != nil:
		return fmt.Errorf("could not be started: %w", ended)
	}
	if last := strings.TrimSpace(log[strings.LastIndexByte(log, '\n')+1:]); last != "" {
		const longest = 200
		how += "; its last words were: " + text.Printable(strings.ToValidUTF8(last[:min(len(last), longest)], ""))
	}
	return errors.New(how)
}

// tail returns the end of a file, or "" if it cannot be read.
func tail(path string) string {
	const size = 4096
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	end, _ := file.Seek(0, io.SeekEnd)
	last := make([]byte, min(end, size))
	n, _ := file.ReadAt(last, end-int64(len(last)))
	return strings.TrimSpace(string(last[:n]))
}
