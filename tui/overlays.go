package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/views"
)

// overlay is a prompt, a menu or the help. It takes all keys while it is open.
type overlay interface {
	actions() []action
	// position returns the overlay's cursor, or nil.
	position() *cursor
	draw(body []views.Line, size views.Size) []views.Line
}

// typist is an overlay with a line of text, which gets the keys that no action takes.
type typist interface {
	typed(tea.KeyMsg)
	line(width int) views.Line
}

func (a *app) dismiss() { a.overlay = nil }

// prompt asks for a line of text.
type prompt struct {
	*app
	label, placeholder string
	input              textinput.Model
	// accept is given the answer. If it returns an error, the prompt stays.
	accept func(answer string) error
	// changed and cancelled may be nil.
	changed   func(text string)
	cancelled func()
}

const longestAnswer = 1024

func (a *app) ask(label, answer, placeholder string, accept func(string) error) *prompt {
	p := &prompt{app: a, label: label, placeholder: placeholder, input: textinput.New(), accept: accept}
	p.input.CharLimit = longestAnswer
	p.input.SetValue(answer)
	p.input.Focus()
	a.overlay = p
	return p
}

func (p *prompt) actions() []action {
	return []action{
		on("enter", func() {
			p.dismiss()
			if err := p.accept(p.input.Value()); err != nil {
				p.overlay = p
				p.fail(err)
			}
		}).hinted("accept"),
		on("esc", func() {
			if p.dismiss(); p.cancelled != nil {
				p.cancelled()
			}
		}).hinted("cancel"),
	}
}

func (p *prompt) position() *cursor { return nil }

func (p *prompt) draw(body []views.Line, _ views.Size) []views.Line { return body }

func (p *prompt) typed(msg tea.KeyMsg) {
	before := p.input.Value()
	p.input, _ = p.input.Update(msg)
	if p.changed != nil && p.input.Value() != before {
		p.changed(p.input.Value())
	}
}

func (p *prompt) line(width int) views.Line {
	return views.Input{Label: p.label, Text: p.input.Value(), Cursor: p.input.Position(), Placeholder: p.placeholder}.Line(width)
}

// option is a line of a menu.
type option struct {
	views.Choice
	run func()
	// refusal, if set, says why it cannot be chosen now.
	refusal string
}

func offer(key, label, note string, run func()) option {
	return option{Choice: views.Choice{Key: key, Label: label, Note: note}, run: run}
}

func (o option) unless(condition bool, reason string) option {
	if condition {
		o.refusal, o.Note = reason, reason
	}
	return o
}

// menu offers a few options, each with a key.
type menu struct {
	*app
	cursor
	title         string
	options       []option
	aboutQuitting bool
}

func (a *app) choose(title string, options ...option) {
	m := &menu{app: a, title: title, options: options}
	m.resize(len(options))
	a.overlay = m
}

func (m *menu) actions() []action {
	pick := func(o option) func() {
		return func() {
			m.dismiss()
			if o.refusal != "" {
				m.tell("Not now: " + o.refusal + ".")
				return
			}
			o.run()
		}
	}
	actions := []action{on("enter", pick(m.options[m.Cursor])).hinted("choose"), on("esc", m.dismiss).hinted("cancel")}
	return slices.Concat(actions, lists.Map(lists.Keep(m.options, func(o option) bool { return o.Key != "" }), func(o option) action { return on(o.Key, pick(o)) }), m.moves())
}

func (m *menu) draw(body []views.Line, size views.Size) []views.Line {
	return views.Menu(body, m.title, m.List, func(place int) views.Choice { return m.options[place].Choice }, size.Width)
}

// chooser picks one of many items by part of its name.
type chooser struct {
	*prompt
	cursor
	title   string
	label   func(item int) string
	matches []int
}

func (s *session) chooseAmong(title string, matching func(typed string) []int, label func(item int) string, chosen func(item int) error) {
	c := &chooser{title: title, label: label}
	c.prompt = s.ask("name", "", "type to narrow the list", func(string) error {
		if len(c.matches) == 0 {
			return nil
		}
		return chosen(c.matches[c.Cursor])
	})
	c.changed = func(typed string) {
		c.matches = matching(typed)
		c.resize(len(c.matches))
		c.moveTo(0)
	}
	c.changed("")
	s.overlay = c
}

func (s *session) chooseColumn(title string, columns []int, chosen func(column int)) {
	matching := func(typed string) []int {
		ids := parseFilter(typed).narrow(s.scene(), s.catalogue.ids(member.Owners(model.KindColumn, columns)))
		return lists.Map(ids, func(id int32) int { return s.catalogue.owner(id).Index })
	}
	label := func(column int) string { return s.catalogue.labels.Label(model.ColumnMember(column, model.Lower)) }
	s.chooseAmong(title, matching, label, func(column int) error {
		chosen(column)
		return nil
	})
}

func (c *chooser) position() *cursor { return &c.cursor }

func (c *chooser) actions() []action {
	return append(c.prompt.actions(),
		on("down tab", func() { c.moveBy(1) }).hintedAs("↑↓", "move"),
		on("up shift+tab", func() { c.moveBy(-1) }))
}

func (c *chooser) draw(body []views.Line, size views.Size) []views.Line {
	return views.Menu(body, c.title, c.List, func(place int) views.Choice { return views.Choice{Label: c.label(c.matches[place])} }, size.Width)
}

// help explains the screen that it was opened on. Its cursor is its top line.
type help struct {
	*app
	cursor
	title  string
	idea   []string
	groups []views.KeyGroup
}

func (a *app) showHelp() {
	h := &help{app: a, title: "infeas", idea: pickerIdea}
	if a.session != nil && a.picker == nil {
		h.title, h.idea = a.session.front().title, a.session.front().idea
	}
	here, elsewhere := a.frontActions()
	if len(here) > 0 {
		h.groups = append(h.groups, keyGroup("Here", here))
	}
	h.groups = append(h.groups, keyGroup("Everywhere", elsewhere), views.Legend())
	a.overlay = h
}

func (h *help) lines(size views.Size) []views.Line {
	lines := views.Help(h.title, h.idea, h.groups, size.Width)
	h.resize(len(lines) - size.Height + 1)
	h.page = size.Height
	return lines
}

func (h *help) actions() []action {
	h.lines(views.BodySize(h.size))
	return append([]action{
		on("j down", func() { h.moveBy(1) }).hintedAs("j/k", "scroll").unless(h.Count <= 1, "That is all of it."),
		on("space", func() { h.moveBy(h.page - 1) }).hinted("more").unless(h.Cursor >= h.Count-1, "That is all of it."),
		on("esc ? q enter", h.dismiss).hinted("close"),
	}, h.moves()...)
}

func (h *help) draw(_ []views.Line, size views.Size) []views.Line {
	return views.Scrolled(h.lines(size), h.Cursor, size)
}

// sheet is an overlay that fills the body with one result.
type sheet struct {
	*app
	cursor
	screen func(views.List, views.Size) []views.Line
}

func (s *sheet) actions() []action {
	return append(s.moves(), on("esc q", s.dismiss).hinted("back"))
}

func (s *sheet) draw(_ []views.Line, size views.Size) []views.Line { return s.screen(s.List, size) }

// present opens a sheet of so many places, unless the user has opened something else meanwhile.
func (a *app) present(places int, screen func(views.List, views.Size) []views.Line) {
	opened := &sheet{app: a, screen: screen}
	if opened.resize(places); a.overlay == nil {
		a.overlay = opened
	}
}
