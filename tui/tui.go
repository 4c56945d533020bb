// Package tui is the explorer: its state, its keys and its background jobs.
// Package views draws it, and the core packages do all of its mathematics.
//
// An app holds a picker or one session, which is an open model with its results.
// The table in screens.go lists the screens, and that in commands.go what each key
// does where; the tabs, the bottom line and the help follow from the two. A screen
// reads a scene and changes only itself, and a command acts on the session.
//
// All state belongs to the goroutine that runs Update. A job works on a snapshot and
// hands back a function for that goroutine to run, which is dropped if a newer job of
// the same kind has started.
//
// The package is the application's own, and no promised API.
package tui

import (
	"cmp"
	"context"
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/source"
	"infeas/views"
)

// Config says what the explorer opens, and how.
type Config struct {
	// Source is a file, a sample such as "sample:workshop", or "-" for standard
	// input. If it is empty, the explorer starts with a picker.
	Source string
	// Load reads a source. It is called again for each reload and for each model that the user picks.
	Load func(ctx context.Context, path string) (Loaded, error)
	// WorkspacePath is where the edits to Source are saved. If it is empty, the explorer asks.
	WorkspacePath string
	// Tolerance is the violation that counts as none; 0 means the default.
	Tolerance float64
	// Limit is the most independent conflicts to look for unasked; 0 means the default.
	Limit int
	// TimeLimit, if positive, ends each solve after so long.
	TimeLimit time.Duration
	// Since, if set, reads an earlier version of Source that was feasible.
	// Causes are then the changes to undo. SinceName is its file.
	Since     func(ctx context.Context, now *source.Script) (*model.Model, error)
	SinceName string
	// Script, if set, is the program that Source names.
	Script Script
	// Watch reads the file again whenever it changes, and compares it with the last feasible version.
	Watch bool
	// SolverFailure, if set, returns the first failure of the outside solver in the context, or nil.
	SolverFailure func() error
}

// Loaded is a source that has been read.
type Loaded struct {
	Work     *workspace.Workspace
	Warnings []string
	// Point, if set, is a plan to check. The model has its fixings already.
	Point *diagnose.Point
	// Script is set for a model that was recorded. Which then tells its solve from
	// others, if there are any, and Earlier is the version that is remembered, if one is.
	Script  *source.Script
	Which   string
	Earlier *model.Model
}

// themeVariable may be "light" or "dark", for terminals that do not tell.
const themeVariable = "INFEAS_THEME"

// Run shows the explorer until the user quits. If Config.Source cannot be
// read, it restores the terminal and returns that error.
func Run(ctx context.Context, config Config) error {
	terminal := lipgloss.DefaultRenderer()
	if theme := os.Getenv(themeVariable); theme == "light" || theme == "dark" {
		terminal.SetHasDarkBackground(theme == "dark")
	}
	a := newApp(ctx, config, views.NewTheme(terminal))
	a.clipboard = terminal.Output()
	defer a.jobs.close()
	_, err := tea.NewProgram(a, tea.WithContext(ctx), tea.WithAltScreen(), tea.WithMouseCellMotion()).Run()
	return cmp.Or(ctx.Err(), err, a.failure)
}
