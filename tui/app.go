package tui

import (
	"context"
	"io"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"infeas/internal/lists"
	"infeas/views"
)

// app is the root of the explorer.
type app struct {
	config Config
	theme  *views.Theme
	size   views.Size
	jobs   *jobs
	// clipboard takes the escape sequence that has a terminal copy a text.
	clipboard io.Writer
	// session is nil until a model is open. The picker, while there is one, is in front of it.
	session *session
	picker  *picker
	overlay overlay
	notice  notice
	// frame is what was drawn last, and tells what a click is on.
	frame []views.Line
	ticks int
	// handing is a request to leave the terminal to a script or an editor, and away says that it has not come back yet.
	handing  tea.Cmd
	away     bool
	ticking  bool
	quitting bool
	// failure is why the explorer ended by itself.
	failure error
}

// notice is a message that stays until the next key.
type notice struct {
	role  views.Role
	words string
}

type (
	deliveryMsg struct{}
	tickMsg     struct{}
)

const (
	tickInterval = 100 * time.Millisecond
	// ticksPerStep sets the pace at which a proof or the deletion filter plays.
	ticksPerStep = 15
	wheelStep    = 3
)

func newApp(ctx context.Context, config Config, theme *views.Theme) *app {
	a := &app{config: config, theme: theme, clipboard: io.Discard, size: views.Size{Width: 80, Height: 24}}
	a.jobs = newJobs(ctx, config.TimeLimit, a.fail)
	return a
}

func (a *app) tell(words string)    { a.notice = notice{views.Plain, words} }
func (a *app) confirm(words string) { a.notice = notice{views.Good, words} }
func (a *app) warn(words string)    { a.notice = notice{views.Moved, words} }

// fail shows an error, or ends with it if there is no screen to show it on.
func (a *app) fail(err error) {
	a.notice = notice{views.Bad, err.Error()}
	if a.session == nil && a.config.Source != "" {
		a.failure, a.quitting = err, true
	}
}

// Init opens the source, or the picker.
func (a *app) Init() tea.Cmd {
	if a.config.Source == "" {
		a.browse()
	} else {
		a.open(a.config.Source)
	}
	return tea.Batch(a.awaitDelivery, a.nextTick(), a.nextPoll())
}

func (a *app) awaitDelivery() tea.Msg {
	select {
	case <-a.jobs.arrived:
		return deliveryMsg{}
	case <-a.jobs.ctx.Done():
		return nil
	}
}

// collect takes in what the jobs have found.
func (a *app) collect() {
	if a.jobs.collect(); a.session != nil {
		a.session.catchUp()
	}
}

// nextTick keeps a clock going only while something on screen moves.
func (a *app) nextTick() tea.Cmd {
	if a.ticking || (!a.jobs.busy() && (a.session == nil || !a.session.playing)) {
		return nil
	}
	a.ticking = true
	return tea.Tick(tickInterval, func(time.Time) tea.Msg { return tickMsg{} })
}

// Update handles one message.
func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var rearm tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			a.size = views.Size{Width: msg.Width, Height: msg.Height}
		}
	case tea.KeyMsg:
		if msg.Type == tea.KeyCtrlZ {
			return a, tea.Suspend
		}
		a.onKeys(msg)
	case tea.ResumeMsg:
		return a, tea.EnableMouseCellMotion
	case returnMsg:
		a.away, rearm = false, tea.EnableMouseCellMotion
		msg()
	case tea.MouseMsg:
		a.onMouse(msg)
	case deliveryMsg:
		a.collect()
		rearm = a.awaitDelivery
	case pollMsg:
		if rearm = a.nextPoll(); a.session != nil {
			a.session.poll()
		}
	case tickMsg:
		a.ticking = false
		if a.ticks++; a.session != nil && a.ticks%ticksPerStep == 0 {
			a.session.playOn()
		}
	}
	if a.quitting {
		return a, tea.Quit
	}
	if a.session != nil {
		a.session.describeFamily()
	}
	handing := a.handing
	a.handing = nil
	return a, tea.Batch(rearm, handing, a.nextTick())
}

// onKeys takes apart the keys that fast typing makes into one message.
func (a *app) onKeys(msg tea.KeyMsg) {
	_, typing := a.overlay.(typist)
	switch {
	case msg.Paste && !typing:
	case msg.Type == tea.KeyRunes && len(msg.Runes) > 1 && !msg.Paste:
		for i, r := range msg.Runes {
			a.onKeys(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: msg.Alt && i == 0})
		}
	case msg.Alt && (!typing || msg.Type == tea.KeyEsc):
		a.press("esc")
		msg.Alt = false
		a.onKeys(msg)
	default:
		if field, ok := a.overlay.(typist); !a.press(msg.String()) && ok {
			field.typed(msg)
		}
	}
}

// press does what a key stands for, and reports whether it stands for anything.
func (a *app) press(pressed string) bool {
	if a.notice = (notice{}); pressed == " " {
		pressed = "space"
	}
	chosen := find(a.actions(), pressed)
	if a.session != nil && pressed != "space" {
		a.session.playing = false
	}
	switch {
	case chosen == nil || a.quitting || a.away:
	case chosen.refusal != "":
		a.tell(chosen.refusal)
	default:
		chosen.run()
	}
	return chosen != nil
}

func (a *app) onMouse(msg tea.MouseMsg) {
	list := a.moving()
	if msg.Action != tea.MouseActionPress || msg.Y < 0 || msg.Y >= len(a.frame) {
		return
	}
	line := a.frame[msg.Y]
	place, onItem := line.Item()
	// Under an overlay, only the bottom line's keys mean what they say.
	onKey := line.KeyAt(msg.X) != "" && (a.overlay == nil || msg.Y == len(a.frame)-1)
	switch {
	case msg.Button == tea.MouseButtonLeft && onKey:
		a.press(line.KeyAt(msg.X))
	case list == nil:
	case msg.Button == tea.MouseButtonWheelUp:
		list.moveBy(-wheelStep)
	case msg.Button == tea.MouseButtonWheelDown:
		list.moveBy(wheelStep)
	case msg.Button != tea.MouseButtonLeft || !onItem:
	case place == list.Cursor:
		a.press("enter")
	default:
		list.moveTo(place)
	}
}

// moving returns the cursor that the user moves, if there is one.
func (a *app) moving() *cursor {
	switch {
	case a.overlay != nil:
		return a.overlay.position()
	case a.picker != nil:
		return a.picker.position()
	case a.session != nil:
		return a.session.screen().position()
	}
	return nil
}

func (a *app) tiny() bool {
	return a.size.Width < views.Smallest.Width || a.size.Height < views.Smallest.Height
}

// actions lists everything that a key can do now.
func (a *app) actions() []action {
	if a.overlay != nil {
		return append(a.overlay.actions(), on("ctrl+c", a.quit))
	}
	here, elsewhere := a.frontActions()
	urgent, here := lists.Partition(here, func(a action) bool { return a.urgent })
	return slices.Concat(urgent, a.stopAction(false), here, a.stopAction(true), elsewhere)
}

// frontActions lists the actions of the picker or the screen in front, and those that work everywhere.
func (a *app) frontActions() (here, elsewhere []action) {
	switch {
	case a.picker != nil:
		here = a.picker.actions()
	case a.session != nil:
		here, elsewhere = a.session.actions()
	}
	if list := a.moving(); list != nil {
		elsewhere = append(list.moves(), elsewhere...)
	}
	return here, append(elsewhere,
		on("esc", func() {}).meaning("stop the work, or go back"),
		on("?", a.showHelp).meaning("this help").hinted("help"),
		on("q ctrl+c", a.quit).meaning("quit").hinted("quit"))
}

// stopAction lets esc stop work. It comes before "back" if the user is waiting
// for that work, and after it for extras.
func (a *app) stopAction(extra bool) []action {
	if !a.jobs.stoppable(extra) {
		return nil
	}
	return []action{on("esc", func() {
		if a.jobs.stop(); a.session != nil {
			a.session.inquiry.stopped = true
		}
	}).hinted("stop")}
}

// quit asks first if edits would be lost. A second ctrl+c goes without an answer.
func (a *app) quit() {
	if asking, ok := a.overlay.(*menu); a.session == nil || (ok && asking.aboutQuitting) {
		a.quitting = true
		return
	}
	a.session.leave("quit", func() { a.quitting = true })
	if asking, ok := a.overlay.(*menu); ok {
		asking.aboutQuitting = true
	}
}

// View draws the frame.
func (a *app) View() string {
	if a.tiny() {
		_, asking := a.overlay.(*menu)
		a.frame = views.Tiny(a.size, asking && a.session != nil && a.session.work.Dirty())
	} else {
		a.frame = a.draw()
		a.rememberScroll()
	}
	return a.theme.Render(a.frame, a.size)
}

func (a *app) draw() []views.Line {
	size := views.BodySize(a.size)
	frame := views.Frame{Work: a.jobs.describe(), Tick: a.ticks}
	var body []views.Line
	switch {
	case a.picker != nil:
		body = a.picker.view(size)
	case a.session != nil:
		body = a.session.view(&frame, size)
	default:
		body = views.Message(size, "Reading "+a.config.Source+"…")
	}
	body = views.Exactly(body, size.Height)
	if a.overlay != nil {
		body = a.overlay.draw(body, size)
	}
	field, typing := a.overlay.(typist)
	switch {
	case typing:
		body, frame.Status = views.Warning(body, a.notice.words, size.Width), field.line(size.Width)
	case a.notice.words != "":
		body, frame.Status = views.Notice(body, a.notice.role, a.notice.words, size.Width)
	}
	frame.Always, frame.Hints = lists.Partition(hints(a.actions()), func(h views.Hint) bool { return h.Key == "esc" || h.Key == "?" || h.Key == "q" })
	return frame.Around(body, a.size)
}

// rememberScroll notes which part of the list is in sight, so that the next
// frame scrolls no further than it must.
func (a *app) rememberScroll() {
	list, first, last := a.moving(), -1, -1
	for _, line := range a.frame {
		if place, ok := line.Item(); ok {
			if last = place; first < 0 {
				first = place
			}
		}
	}
	if list != nil && first >= 0 {
		list.Top, list.page = first, last-first+1
	}
}
