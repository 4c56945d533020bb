// Package source says which statement of a script made each row and column,
// and which of its lines have changed since an earlier run.
package source

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"time"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Statement is a statement of a script, on one line.
type Statement struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text string `json:"text"`
	// See, if set, is another statement with a part in the result: a rule, a component, or a change of bounds.
	See *Statement `json:"see"`
}

// Path returns the file from the present folder, if it is within that.
func (s Statement) Path() string {
	if within, err := filepath.Rel(folder(), s.File); err == nil && filepath.IsLocal(within) {
		return within
	}
	return s.File
}

var folder = sync.OnceValue(func() string {
	path, _ := os.Getwd()
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved // as Python has it
	}
	return path
})

// Place returns "plan.py:41", ready to show.
func (s Statement) Place() string {
	return text.Printable(filepath.Base(s.File)) + ":" + strconv.Itoa(s.Line)
}

// Script is what is known of the program behind a model. A nil *Script knows nothing.
type Script struct {
	// Files holds the text of the user's modules, by path.
	Files map[string]string
	// Failure is the solver's word for how the solve ended, if that gave no point.
	Failure string
	// Since, if not zero, is when the model that this one is compared with was solved. Changes then lists the lines that differ.
	Since   time.Time
	Changes []Change

	// made finds a statement by name, so that it serves edited models and parts of the model too.
	made func() [model.KindSet + 1]map[string]*Statement
}

// New returns the script of m. made gives the statement of each row, column and set, or nil.
func New(m *model.Model, files map[string]string, made [model.KindSet + 1][]*Statement) *Script {
	return &Script{Files: files, made: sync.OnceValue(func() (byName [model.KindSet + 1]map[string]*Statement) {
		for kind, statements := range made {
			byName[kind] = make(map[string]*Statement, len(statements))
			for index, statement := range statements {
				byName[kind][m.NameOf(model.Member{Kind: model.Kind(kind), Index: index})] = statement
			}
		}
		return byName
	})}
}

// Of returns the statement that made the member's row, column or set, or nil.
func (s *Script) Of(m *model.Model, k model.Member) *Statement {
	if s == nil {
		return nil
	}
	return s.made()[k.Kind][m.NameOf(k)]
}

// Part is a statement with the members that it has a part in.
type Part struct {
	Statement
	Members []model.Member
}

// Telling returns the statement that says most about what this one made: the one that it points to, if any.
func (s *Statement) Telling() *Statement { return cmp.Or(s.See, s) }

// Parts lists each statement behind the members once. Those of rows come first, and a rule or a component before the call that used it.
func (s *Script) Parts(m *model.Model, members []model.Member) (parts []Part) {
	if s == nil {
		return nil
	}
	places := map[Statement]int{}
	add := func(at *Statement, k model.Member) {
		key := Statement{File: at.File, Line: at.Line, Text: at.Text}
		if _, known := places[key]; !known {
			places[key], parts = len(parts), append(parts, Part{Statement: key})
		}
		parts[places[key]].Members = append(parts[places[key]].Members, k)
	}
	columns, others := lists.Partition(members, func(k model.Member) bool { return k.Kind == model.KindColumn })
	members = lists.Keep(append(others, columns...), func(k model.Member) bool { return s.Of(m, k) != nil })
	for _, k := range members {
		add(s.Of(m, k).Telling(), k)
	}
	for _, k := range members {
		if at := s.Of(m, k); at.See != nil {
			add(at, k)
		}
	}
	return parts
}

// When says a time as briefly as today allows: "at 09:12", or "on 3 March at 09:12".
func When(t time.Time) string {
	if t.Format(time.DateOnly) == time.Now().Format(time.DateOnly) {
		return t.Format("at 15:04")
	}
	return t.Format("on 2 January at 15:04")
}
