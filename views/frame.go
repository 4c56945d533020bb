package views

import (
	"fmt"
	"strconv"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Smallest is the least terminal in which the explorer is drawn.
var Smallest = Size{Width: 50, Height: 14}

// frameLines counts the lines around the body: three above and two below.
const frameLines = 5

// Frame is what surrounds every screen.
type Frame struct {
	// File and Model are empty until a model is open.
	File     string
	Model    *model.Model
	Analysis *Analysis
	// Unsaved says that there are edits which no file holds.
	Unsaved bool
	Tabs    []string
	Tab     int
	// Work describes the running work, if there is any, and Tick turns its spinner.
	Work string
	Tick int
	// Outdated says that the body shows a result from before the last edit.
	Outdated bool
	// Status is a notice or a prompt.
	Status Line
	// Hints are dropped from the end to make room for the Always.
	Hints, Always []Hint
}

// Hint is a key and what it does.
type Hint struct {
	Key, Does string
	// Press is the key that a click on the hint stands for.
	Press string
}

// BodySize returns the room that a terminal leaves for a screen.
func BodySize(terminal Size) Size { return terminal.less(frameLines) }

// Around puts the frame around a body.
func (f Frame) Around(body []Line, terminal Size) []Line {
	lines := []Line{f.header(terminal.Width), f.tabs(terminal.Width), f.activity(terminal.Width)}
	lines = append(lines, Exactly(body, BodySize(terminal).Height)...)
	return append(lines, f.Status, f.hints(terminal.Width))
}

// Tiny is shown in place of everything in a terminal below [Smallest].
// The question about unsaved edits still works there.
func Tiny(terminal Size, unsaved bool) []Line {
	if unsaved {
		return wrap(Plain, "Unsaved edits: y drops them, n stays.", terminal.Width)
	}
	return wrap(Plain, fmt.Sprintf("Too small: infeas needs %d×%d, and this is %d×%d. q quits.",
		Smallest.Width, Smallest.Height, terminal.Width, terminal.Height), terminal.Width)
}

func (f Frame) header(width int) Line {
	if f.Model == nil {
		return say(Accent, " infeas").add(Faint, "  why a model is infeasible, and what to do about it")
	}
	verdict := f.Analysis.badge()
	if a := f.Analysis; a.Status() == model.Feasible && !a.Outdated && a.Model != f.Model {
		verdict = dotted(verdict, say(Accent, "with what-if edits"))
	}
	verdict = verdict.space(1)
	edited := Line{}
	if f.Unsaved {
		edited = say(Accent, " (edited)")
	}
	room := width - verdict.width() - edited.width() - 2
	rows, columns := len(f.Model.Rows), len(f.Model.Columns)
	name := say(Strong, " "+shorten(f.File, room)).join(edited)
	spelled, brief, origin := text.Counted(rows, "row")+" · "+text.Counted(columns, "column"), text.Count(rows)+"×"+text.Count(columns), ""
	if f.Model.Writer != "" {
		origin = " · " + f.Model.Writer
	}
	if f.Model.Fragment {
		origin += " · fragment"
	}
	for _, size := range []string{spelled + origin, brief + origin, strings.TrimPrefix(origin, " · "), brief} {
		if sized := name.add(Faint, "  "+size); size != "" && sized.width()+verdict.width()+2 < width {
			return spread(sized, verdict, width)
		}
	}
	return spread(name, verdict, width)
}

func (f Frame) tabs(width int) Line {
	draw := func(named bool, gap int) Line {
		var line Line
		for i, title := range f.Tabs {
			digit := strconv.Itoa(i + 1)
			tab := say(Faint, " "+digit+" ")
			switch {
			case i == f.Tab:
				tab = say(Accent, "["+digit+" "+title+"]")
			case named:
				tab = tab.add(Plain, title+" ")
			}
			line = line.space(gap).join(tab.pressing(digit))
		}
		return line
	}
	for gap := 1; gap >= 0; gap-- {
		if line := draw(true, gap); line.width() <= width {
			return line
		}
	}
	return draw(false, 1)
}

func (f Frame) activity(width int) Line {
	var outdated, work Line
	if f.Outdated {
		outdated = say(Moved, "outdated")
	}
	if f.Work != "" {
		spinner := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
		work = say(Accent, string(spinner[f.Tick%len(spinner)])).add(Plain, " "+f.Work).clip(width - outdated.width() - 8)
	}
	return rule(outdated, work, width)
}

func hintLine(hints []Hint) Line {
	return dotted(lists.Map(hints, func(h Hint) Line { return say(Accent, h.Key).add(Plain, " "+h.Does).pressing(h.Press) })...)
}

func (f Frame) hints(width int) Line {
	for shown := len(f.Hints); ; shown-- {
		line := Line{}.space(1).join(dotted(hintLine(f.Hints[:shown]), hintLine(f.Always)))
		if line.width() <= width || shown == 0 {
			return line
		}
	}
}
