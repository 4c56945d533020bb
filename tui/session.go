package tui

import (
	"io"
	"path/filepath"
	"strconv"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/workspace"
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
	// dismissed holds the summaries of the causes that the user has rejected.
	dismissed []string
	// edits counts the changes made to the workspace.
	edits int

	// analysis is on show. It is that of the inquiry, once that has a verdict.
	analysis *views.Analysis
	inquiry  inquiry
	repairs  repairs
	// facts is replaced, never changed, so a screen can tell that it is behind.
	facts *views.Facts
	// weights is the workspace's table of them, as of the last edit.
	weights *model.Table
	// whatIfsOf is the model whose what-if edits the facts list.
	whatIfsOf *model.Model
	lookups   lookups
	mapped    mapped

	screens [screenCount]screen
	tab     screenID
	// playing moves the cursor on by itself.
	playing bool
}

type screenID int

const (
	overviewID screenID = iota
	repairID
	conflictID
	proofID
	modelID
	pictureID
	whereID
	screenCount
)

var screenTitles = [screenCount]string{"Overview", "Repair", "Conflict", "Proof", "Model", "Picture", "Where"}

// screen is one tab of a session.
type screen interface {
	// update catches up with the session. It is called before any other method.
	update()
	position() *cursor
	selection() selection
	actions() []action
	view(size views.Size) []views.Line
	// status is shown above the bottom line while there is no notice.
	status() views.Line
	// idea explains the screen, in a few paragraphs.
	idea() []string
}

// loaded is a model as a job has read it.
type loaded struct {
	source    string
	warnings  []string
	work      *workspace.Workspace
	catalogue *catalogue
	stamp     stamp
	point     *diagnose.Point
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
	s.repairs.solver = &warmSolver{}
	s.screens = [screenCount]screen{
		&overviewScreen{session: s}, newRepairScreen(s), &conflictScreen{session: s},
		&proofScreen{session: s}, newModelScreen(s), &pictureScreen{session: s}, &whereScreen{session: s},
	}
	a.session, a.picker, a.overlay = s, nil, nil
	s.follow()
	return s
}

func (s *session) screen() screen {
	s.screens[s.tab].update()
	return s.screens[s.tab]
}

// edit changes the workspace, and has every result follow.
func (s *session) edit(change func()) {
	change()
	s.edits++
	s.forgetRepairs()
	s.follow()
}

// follow starts the work that the workspace now calls for.
func (s *session) follow() {
	options := s.relaxOptions()
	s.weights = options.Weights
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
}

// actions lists what works on every screen.
func (s *session) actions() []action {
	turn := func(by screenID) func() { return func() { s.tab = (s.tab + by) % screenCount } }
	actions := []action{
		on(keyNextTab, turn(1)).hinted("next"),
		on(keyLastTab, turn(screenCount-1)),
		on(keyFilter, s.searchModel).hinted("filter"),
		s.copyAction(),
		s.undoAction(),
		on(keyRedo, func() { s.travel("Redid", "redo", s.work.Redo) }),
		on(keySave, func() { s.save(func() {}) }),
		on(keyExport, s.offerExports).unless(s.jobs.running(exporting), "The last export is still being written."),
		on(keyImport, s.offerImports),
		on(keyReload, func() { s.reload(false) }).unless(s.source == standardInput, "Standard input cannot be read again."),
		on(keyRerun, s.rerun),
		on(keyOpen, s.browse),
	}
	for id := range screenCount {
		actions = append(actions, on(bind(strconv.Itoa(int(id)+1), ""), func() { s.tab = id }))
	}
	return actions
}

// copyAction shows the exact name of the cursor's row or column, and has the terminal copy it.
func (s *session) copyAction() action {
	chosen := s.screen().selection()
	return on(keyCopy, func() {
		name := s.work.Model().NameOf(chosen.owners[0])
		if _, err := io.WriteString(s.clipboard, ansi.SetSystemClipboard(text.Printable(name))); err != nil {
			s.fail(err)
			return
		}
		s.tell(name + " (sent to the clipboard)")
	}).hinted("name").unless(len(chosen.owners) == 0, nothingSelected)
}

func (s *session) undoAction() action {
	return on(keyUndo, func() { s.travel("Undid", "undo", s.work.Undo) })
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

// playAction starts and stops the cursor moving on by itself.
func (s *session) playAction(c *cursor) action {
	word := "play"
	if s.playing {
		word = "pause"
	}
	return on(keyPlay, func() {
		if s.playing = !s.playing; !s.playing {
			return
		}
		s.ticks = 0
		c.moveTo((c.Cursor + 1) % max(1, c.Count))
	}).hinted(word)
}

// stepActions move through a proof or the deletion filter.
func (s *session) stepActions(c *cursor) []action {
	return []action{
		on(keyRight, func() { c.moveBy(1) }).meaning("one step on").hintedAs("←→", "step"),
		on(keyLeft, func() { c.moveBy(-1) }).meaning("one step back"),
		s.playAction(c),
	}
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
	frame.File, frame.Model, frame.Analysis = filepath.Base(s.source), s.work.Original(), s.analysis
	if s.source == standardInput {
		frame.File = "standard input"
	}
	frame.Tabs, frame.Tab, frame.Unsaved = screenTitles[:], int(s.tab), s.work.Dirty()
	frame.Status = current.status()
	frame.Outdated = s.analysis.Outdated
	if s.tab != conflictID && s.tab != proofID {
		frame.Outdated = frame.Outdated || (s.repairs.shown != nil && s.repairs.shown.Outdated)
	}
	main := s.mainSize()
	if main == size || s.tab == pictureID {
		return current.view(size)
	}
	size.Width -= main.Width + 1
	return views.Beside(views.Fitted(current.view(main), main), s.panel(current.selection(), size), main.Width)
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
		picture := s.screens[pictureID].(*pictureScreen)
		picture.update()
		plot = picture.drawing(chosen).Plot(views.Size{Width: size.Width, Height: size.Height / 2})
	}
	size.Height -= len(plot)
	var lines []views.Line
	switch {
	case chosen.group != nil:
		lines = s.facts.Family(chosen.group, s.label(chosen), size)
	case chosen.single():
		lines = s.facts.Inspector(chosen.owners[0], s.catalogue.neighbours(s.work.Original(), chosen.owners[0]), size)
	case s.analysis.Finding() != nil:
		lines = s.facts.Roll("in the conflict", s.analysis.Finding().Members, size)
	}
	return append(views.Fitted(lines, size), plot...)
}

// withDetail draws a table above two lines that describe its cursor's line,
// unless the side panel does that.
func (s *session) withDetail(facts *views.Facts, chosen selection, size views.Size, table func(views.Size) []views.Line) []views.Line {
	if s.size.Width >= wideEnough || len(chosen.owners) == 0 {
		return table(size)
	}
	size.Height -= views.DetailLines
	if chosen.group != nil {
		return append(table(size), facts.GroupDetail(chosen.group, size.Width)...)
	}
	return append(table(size), facts.Detail(views.Sides(s.work, chosen.owners[0]), chosen.owners[0], size.Width)...)
}
