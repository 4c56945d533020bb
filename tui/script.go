package tui

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"infeas/core/format"
	"infeas/internal/lists"
	"infeas/internal/script"
	"infeas/internal/source"
	"infeas/internal/text"
)

// Script is the program that made the model. Config.Load reads the solve that is chosen.
type Script interface {
	// Run runs it again, and chooses its last failed solve. After an error the run before stays.
	Run(in io.Reader, out, errOut io.Writer) error
	// Files lists the files that it is made of.
	Files() []string
	// Solves says a few words of each solve, and Choose takes a place among them.
	Solves() []string
	Choose(place int) error
	// Save writes the chosen solve with its sources.
	Save(path string, overwrite bool) error
}

// guest is work that has the terminal to itself.
type guest struct {
	run         func(in io.Reader, out, errOut io.Writer) error
	in          io.Reader
	out, errOut io.Writer
}

func (g *guest) Run() error            { return g.run(g.in, g.out, g.errOut) }
func (g *guest) SetStdin(r io.Reader)  { g.in = r }
func (g *guest) SetStdout(w io.Writer) { g.out = w }
func (g *guest) SetStderr(w io.Writer) { g.errOut = w }

// returnMsg says that the explorer has the terminal back, and what to do now.
type returnMsg func()

// handOver leaves the screen while run works.
func (a *app) handOver(run func(in io.Reader, out, errOut io.Writer) error, then func(error)) {
	a.away, a.handing = true, tea.Exec(&guest{run: run}, func(err error) tea.Msg { return returnMsg(func() { then(err) }) })
}

// isScript reports whether the open model is that of Config.Script.
func (s *session) isScript() bool { return s.config.Script != nil && s.source == s.config.Source }

// runScript runs the script on the terminal, whose input and output are its own.
func (s *session) runScript() {
	before := s.config.stampOf(s.source)
	s.handOver(s.config.Script.Run, func(err error) {
		if s.tried = before; err != nil {
			s.fail(fmt.Errorf("%s The model as it was stays open", text.Sentence(strings.ReplaceAll(err.Error(), "\n", " "))))
			return
		}
		s.readAgain(false, func(l *loaded) { l.stamp = before }) // a file saved during the run calls for another
	})
}

func (s *session) chooseSolve() {
	solves := s.config.Script.Solves()
	label := func(place int) string { return strconv.Itoa(place+1) + "  " + solves[place] }
	matching := func(typed string) []int {
		return lists.Where(len(solves), func(place int) bool { return strings.Contains(label(place), typed) })
	}
	s.chooseAmong("Which solve?", matching, label, func(place int) error {
		err := s.config.Script.Choose(place)
		if tried := s.tried; err == nil {
			s.readAgain(false, func(l *loaded) { l.stamp = tried })
		}
		return err
	})
}

// statement returns the statement under the cursor, or else the first one that the Overview shows, or nil.
func (f focus) statement() *source.Statement {
	if f.front().id&onPages != 0 && f.page().entry().Statement != nil {
		return f.page().entry().Statement
	}
	if len(f.chosen.owners) > 0 {
		if made := f.script.Of(f.work.Model(), f.chosen.owners[0]); made != nil {
			return made.Telling()
		}
	}
	f.overview.update(f.scene())
	for _, entry := range f.overview.entries {
		if entry.Statement != nil {
			return entry.Statement
		}
	}
	return nil
}

func (f focus) editSource() {
	cmd, err := script.Editor(*f.statement())
	if err != nil {
		f.fail(err)
		return
	}
	f.handOver(func(in io.Reader, out, errOut io.Writer) error {
		cmd.Stdin, cmd.Stdout, cmd.Stderr = in, out, errOut
		return script.InForeground(cmd)
	}, func(err error) {
		if _, ran := errors.AsType[*exec.ExitError](err); err != nil && !ran {
			f.fail(fmt.Errorf("no editor was opened: %w. EDITOR names one", err))
		} else if f.isScript() && !f.config.Watch {
			f.tell("r runs the script again.")
		}
	})
}

func (s *session) captureWriter() (writer, error) {
	return func(path string, overwrite bool) ([]format.Warning, error) {
		return nil, s.config.Script.Save(path, overwrite)
	}, nil
}
