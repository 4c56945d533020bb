package views

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/text"
)

// Notice draws a message over the bottom of the body if it needs more than the
// status line, and returns the body and that line.
func Notice(body []Line, role Role, message string, width int) ([]Line, Line) {
	glyph := map[Role]string{Good: "✓ ", Bad: "✗ "}[role]
	lines := atMost(paragraph(role, glyph+message, width), len(body)/2)
	switch len(lines) {
	case 0:
		return body, Line{}
	case 1:
		return body, lines[0]
	}
	last := len(lines) - 1
	return cover(body, append([]Line{rule(Line{}, Line{}, width)}, lines[:last]...)), lines[last]
}

// Warning draws why an answer was refused, just above the prompt.
func Warning(body []Line, message string, width int) []Line {
	if message == "" {
		return body
	}
	return cover(body, append([]Line{rule(Line{}, Line{}, width)}, atMost(paragraph(Bad, "✗ "+message, width), len(body)/2)...))
}

// Narrowed says what a list is filtered by, and which side its edits apply to.
func Narrowed(filter string, matches int, side *model.Side) Line {
	var parts []Line
	if filter != "" {
		parts = append(parts, say(Faint, "filter ").add(Accent, filter), say(Plain, text.Count(matches)+" found"))
	}
	if side != nil {
		parts = append(parts, say(Faint, "edits apply to the ").add(Accent, side.String()).add(Faint, " side only"))
	}
	return Line{}.space(1).join(dotted(parts...))
}

// cover draws a drawer over the bottom of the body, which then takes no clicks.
func cover(body, drawer []Line) []Line {
	drawer = drawer[:min(len(drawer), len(body))]
	covered := slices.Clone(body[:len(body)-len(drawer)])
	for i := range covered {
		covered[i].item = 0
	}
	return append(covered, drawer...)
}

// Input is a line of text being typed.
type Input struct {
	Label, Text string
	// Cursor counts runes. Placeholder stands in for an empty text.
	Cursor      int
	Placeholder string
}

// Line draws the input, scrolled so that its cursor is in sight.
func (in Input) Line(width int) Line {
	label := say(Strong, " "+shorten(in.Label, width*2/3)).add(Accent, " › ")
	runes := []rune(in.Text)
	before, after := runes[:in.Cursor], runes[in.Cursor:]
	before = before[max(0, len(before)-width):]
	for len(before) > 0 && label.add(Plain, string(before)).width() > width-2 {
		before = before[1:]
	}
	line := label.add(Plain, string(before)).add(Accent, "▏").add(Plain, string(after))
	if in.Text == "" {
		line = line.add(Faint, in.Placeholder)
	}
	return line
}

// Choice is one line of a menu.
type Choice struct{ Key, Label, Note string }

// Menu draws a list of choices over the bottom of the body.
func Menu(body []Line, title string, list List, choice func(place int) Choice, width int) []Line {
	heading := []Line{rule(say(Strong, title), Line{}, width)}
	if say(Plain, title).width() > width-4 {
		heading = append([]Line{rule(Line{}, Line{}, width)}, atMost(paragraph(Strong, title, width), 3)...)
	}
	const labelWidth = 30
	rows := list.draw(Size{width, max(1, min(list.Count, len(body)*2/3))}, func(place int) Line {
		c := choice(place)
		line := say(Plain, c.Label)
		if c.Note != "" {
			line = line.clip(max(labelWidth, width-listMargin-len(c.Note)-6))
			line = line.left(max(labelWidth, line.width()+2)).add(Faint, c.Note)
		}
		if c.Key != "" {
			line = say(Accent, c.Key+"  ").join(line)
		}
		return line
	})
	return cover(body, append(heading, rows...))
}

// KeyGroup is a part of the help.
type KeyGroup struct {
	Title string
	Keys  []Hint
}

// Help explains the idea behind a screen, and then its keys and marks.
func Help(title string, idea []string, groups []KeyGroup, width int) []Line {
	width--
	lines := []Line{say(Strong, " "+title)}
	for _, thought := range idea {
		lines = append(append(lines, paragraph(Plain, thought, min(width, proseWidth))...), Line{})
	}
	const keyWidth, columnWidth = 9, 39
	columns := max(1, (width-1)/columnWidth)
	for _, group := range groups {
		lines = append(lines, say(Strong, " "+group.Title))
		height := (len(group.Keys) + columns - 1) / columns
		block := make([]Line, height)
		for i, hint := range group.Keys {
			entry := say(Accent, hint.Key).right(keyWidth).add(Plain, " "+hint.Does)
			block[i%height] = block[i%height].join(entry.left((width - 1) / columns))
		}
		lines = append(append(lines, block...), Line{})
	}
	return lines[:len(lines)-1]
}

// Legend explains the marks that all screens share.
func Legend() KeyGroup {
	return KeyGroup{Title: "Marks", Keys: []Hint{
		{Key: markAbove, Does: "the repair raises its bound"},
		{Key: markBelow, Does: "the repair lowers its bound"},
		{Key: markConflict, Does: "in the conflict"},
		{Key: markRay, Does: "in the proof's sum (the ray)"},
		{Key: markEdited, Does: "a bound that you edited"},
		{Key: markChanged, Does: "changed by the last edit"},
		{Key: "1±5", Does: "weight 1, moving 5 at most"},
		{Key: "1!3", Does: "weight 1, priority 3"},
		{Key: "·", Does: "no bound that could move"},
	}}
}

// Place is a sample, a folder or a file in the picker.
type Place struct {
	Name, Note string
	Sample     bool
}

// Picker lists the files of a folder and the samples.
func Picker(places []Place, folder string, list List, size Size) []Line {
	const nameWidth = 12
	heading := say(Strong, " Open a sample, or a model from ").add(Plain, shorten(folder, size.Width-34))
	return append([]Line{heading}, list.draw(size.less(1), func(at int) Line {
		place := places[at]
		if place.Sample {
			return say(Clash, place.Name).left(nameWidth+2).add(Plain, place.Note)
		}
		name := say(Strong, shorten(place.Name, size.Width-16))
		return name.left(max(nameWidth, name.width())+2).add(Faint, place.Note)
	})...)
}
