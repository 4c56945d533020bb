package tui

import (
	"io"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/source"
	"infeas/internal/text"
	"infeas/views"
)

// session is an open model with its edits, results and screens.
type session struct {
	*app
	loaded
	// polled is how the file was last seen, and tried how it was when last read, with success or not.
	polled, tried stamp
	// feasibleAsRead says that the model was found feasible with no edits.
	feasibleAsRead bool
	// savePath is the workspace's file, once it has one.
	savePath string
	// dismissed holds the summaries of the causes that the user has rejected, and evidence says that their scores are on show.
	dismissed []string
	evidence  bool
	// edited says that the user has changed the workspace, even if that was undone.
	edited bool

	// analysis is on show. It is that of the inquiry, once that has a verdict.
	analysis *views.Analysis
	inquiry  inquiry
	repairs  repairs
	// facts is for all screens but Repair. That has benchFacts, which differ if protected members leave no repair: it then marks their conflict.
	facts, benchFacts *views.Facts
	// weights is the workspace's table of them, as of the last edit.
	weights *model.Table
	// whatIfsOf is the model whose what-if edits the facts list.
	whatIfsOf  *model.Model
	lookups    lookups
	mapped     mapped
	summarised summarised

	screenState
	// tab is the first screen of the tab on show.
	tab screenSet
	// playing moves the cursor on by itself.
	playing bool
}

// loaded is a model as a job has read it.
type loaded struct {
	source    string
	warnings  []string
	work      *workspace.Workspace
	catalogue *catalogue
	stamp     stamp
	point     *diagnose.Point
	script    *source.Script
	which     string
	// ended says that the file has its closing keyword, and everEnded that this or an earlier version had.
	ended, everEnded bool
	// earlier, if it has a model, is what the causes compare this one with.
	earlier version
}

// begin makes a model the open one, and starts its analysis.
func (a *app) begin(l loaded) *session {
	a.jobs.dropAllButExport()
	s := &session{app: a, loaded: l, tried: l.stamp}
	s.analysis = &views.Analysis{Story: &views.Story{Diagnosis: &diagnose.Diagnosis{Model: s.work.Model()}}}
	s.repairs = repairs{solver: &warmSolver{}, everMoved: map[model.Member]bool{}, pinned: map[string]views.Outcome{}}
	size := s.catalogue.size()
	families := len(s.catalogue.familyNames)
	folds := size > fewEntries && families <= size/2
	s.tab, s.bench.movedFirst, s.bench.folded = onOverview, size > fewEntries, folds && families <= mostFamilies
	s.bench.summarised = true
	s.browser.trail = []*stop{{listing: listing{folded: folds}}}
	a.session, a.picker, a.overlay = s, nil, nil
	s.follow()
	return s
}

// edit changes the workspace, and has every result follow.
func (s *session) edit(change func()) {
	change()
	s.edited = true
	s.forgetRepairs()
	s.follow()
}

// follow starts the work that the workspace now calls for.
func (s *session) follow() {
	options := s.relaxOptions()
	s.weights, s.summarised = options.Weights, summarised{}
	if s.inquiry.narrator == nil || s.inquiry.steps.Diagnosis().Model != s.work.Model() {
		s.analyse()
	} else {
		s.inquiry.steps.SetRepair(options)
	}
	s.repair()
	s.refresh()
}

// refresh gathers the facts after any change to the edits or the results.
func (s *session) refresh() {
	var conflict []model.Member
	if finding := s.analysis.Finding(); finding != nil {
		conflict = finding.Members
	}
	s.analysis.Searching = s.jobs.running(analysing)
	s.facts = s.gather(conflict)
	if s.benchFacts = s.facts; s.repairs.blocked() != nil {
		s.benchFacts = s.gather(s.repairs.blocked().Members)
	}
}

// copyName shows the exact name of the cursor's row or column, and has the terminal copy it.
func (f focus) copyName() {
	name := f.work.Model().NameOf(f.chosen.owners[0])
	if _, err := io.WriteString(f.clipboard, ansi.SetSystemClipboard(text.Printable(name))); err != nil {
		f.fail(err)
		return
	}
	f.tell(name + " (sent to the clipboard)")
}

func (s *session) travel(did, verb string, step func() (string, bool)) {
	what, ok := step()
	if !ok {
		s.tell("Nothing to " + verb + ".")
		return
	}
	s.edit(func() {})
	s.tell(did + ": " + what + ".")
}

func (s *session) rerun() {
	s.inquiry = inquiry{}
	s.forgetRepairs()
	s.follow()
}

// play has the cursor move on by itself, from the top if it is at the end.
func (s *session) play() {
	c := s.screen().position()
	s.playing, s.ticks = true, 0
	c.moveTo((c.Cursor + 1) % max(1, c.Count))
}

func (s *session) playOn() {
	if s.playing {
		c := s.screen().position()
		c.moveBy(1)
		s.playing = c.Cursor < c.Count-1
	}
}

// wideEnough is the width from which a panel describes the cursor's row or column.
const wideEnough = 140

func (s *session) view(frame *views.Frame, size views.Size) []views.Line {
	current := s.screen()
	frame.File, frame.Model, frame.Analysis = s.fileName(), s.work.Original(), s.analysis
	ids, titles := tabs()
	frame.Tabs, frame.Tab, frame.Unsaved = titles, slices.Index(ids, s.tab), s.work.Dirty()
	frame.Status = current.status()
	frame.Outdated = s.analysis.Outdated
	if s.tab&(onConflict|onProof) == 0 {
		frame.Outdated = frame.Outdated || (s.repairs.shown != nil && s.repairs.shown.Outdated)
	}
	if s.tab == onRepair {
		here, _ := s.actions()
		s.bench.hints = slices.DeleteFunc(hints(here), func(h views.Hint) bool { return !slices.Contains(benchHints, h.Key) })
	}
	main := s.mainSize()
	if main == size || s.tab == onPicture {
		return current.view(size)
	}
	size.Width -= main.Width + 1
	return views.Beside(views.Exactly(current.view(main), main.Height), s.panel(current.selection(), size), main.Width)
}

// mainSize is the room that the side panel leaves for a screen.
func (s *session) mainSize() views.Size {
	size := views.BodySize(s.size)
	if size.Width >= wideEnough {
		size.Width -= size.Width * 3 / 10
	}
	return size
}

// panel inspects the selection, or else the conflict, above a picture if the model is small enough to be all in it.
func (s *session) panel(chosen selection, size views.Size) []views.Line {
	const leastForPicture = 30
	var plot []views.Line
	if columns := len(s.work.Original().Columns); columns > 0 && columns <= 2 && size.Height >= leastForPicture {
		s.picture.update(s.scene())
		plot = s.picture.drawing(chosen).Plot(views.Size{Width: size.Width, Height: size.Height / 2})
	}
	size.Height -= len(plot)
	var lines []views.Line
	switch {
	case chosen.group != nil:
		lines = s.facts.Family(chosen.group, s.catalogue.label(chosen), size)
	case chosen.single():
		lines = s.facts.Inspector(chosen.owners[0], s.catalogue.neighbours(s.work.Original(), chosen.owners[0]), size)
	case s.analysis.Finding() != nil:
		lines = s.facts.Roll("in the conflict", s.analysis.Finding().Members, size)
	}
	return append(views.Exactly(lines, size.Height), plot...)
}
