package views

import (
	"regexp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
)

// roster names the lines of a list of members. Where neighbours of one family
// have long labels, a heading says once what they share, and each line keeps
// what tells it apart. Only the lines in sight count, so a heading never
// scrolls away from them.
type roster struct {
	labels *labels.Labels
	// about returns the member that a line is about, unless the line is a group's.
	about func(place int) (model.Member, bool)
	// scope, if set, leaves out the index values that a title has given already.
	scope *labels.Scope
	// margin counts the cells between the cursor's column and a name, and width is the room for the name.
	margin, width int
	// nested, if set, tells the members that stand under a line that names their family.
	nested func(place int) bool
	// flat forbids headings.
	flat bool
}

const (
	// briefLabel is the width up to which a label reads better whole than under a heading.
	briefLabel = 24
	// fewestSharing is how many lines make a heading worth its own line, though their labels would fit.
	fewestSharing = 3
	nesting       = 2
)

func eachOf(members []model.Member) func(int) (model.Member, bool) {
	return func(place int) (model.Member, bool) { return members[place], true }
}

// afterHeadLine is [eachOf] for a list that has a line before the members, and perhaps one after them.
func afterHeadLine(members []model.Member) func(int) (model.Member, bool) {
	return func(place int) (model.Member, bool) {
		if place == 0 || place > len(members) {
			return model.Member{}, false
		}
		return members[place-1], true
	}
}

// draw is [List.draw] for lines that are given their names. Such a name starts with its indent.
func (r roster) draw(list List, size Size, row func(place int, name string) Line) []Line {
	slots := list.inSight(size.Height, func(top int) []slot { return r.lay(top, list.Count, size.Height) })
	r.fit(slots, size.Width-listMargin-r.margin)
	return list.drawSlots(slots, size, func(s slot) Line {
		if s.heading {
			return Line{}.space(r.margin).add(Faint, s.text)
		}
		return row(s.place, s.text)
	})
}

// lay fills so many lines from top on.
func (r roster) lay(top, count, height int) []slot {
	var slots []slot
	for place := top; place < count && len(slots) < height; {
		run := r.run(place, min(count, place+height-len(slots)))
		if len(run) == 0 {
			slots, place = append(slots, slot{place: place}), place+1
			continue
		}
		under := r.nested != nil && r.nested(place)
		heading, names := r.name(run, under)
		indent := 0
		if heading != "" || under {
			indent = nesting
		}
		if under && place > top {
			heading = strings.TrimSpace(strings.TrimPrefix(heading, r.labels.Family(run[0]).Name))
		}
		if heading != "" {
			if len(slots) == height-1 && height > 1 {
				break
			}
			slots = append(slots, slot{place: place, heading: true, text: heading})
		}
		for _, name := range names {
			slots, place = append(slots, slot{place: place, text: name, indent: indent}), place+1
		}
	}
	if height == 1 {
		return slots[max(0, len(slots)-1):]
	}
	return slots[:min(len(slots), height)]
}

// run lists the members of one family that follow each other from a place on.
func (r roster) run(place, end int) []model.Member {
	var run []model.Member
	for ; place < end; place++ {
		k, ok := r.about(place)
		if !ok || (len(run) > 0 && r.labels.Family(k) != r.labels.Family(run[0])) {
			break
		}
		if len(run) > 0 && r.nested != nil && r.nested(place) != r.nested(place-1) {
			break
		}
		run = append(run, k)
	}
	return run
}

// name returns a heading for a run if it needs one, and the name of each member.
func (r roster) name(run []model.Member, indented bool) (heading string, names []string) {
	label := r.labels.Label
	if r.scope != nil {
		label = r.scope.Label
	}
	names = lists.Map(run, label)
	widest, room := lists.Most(names, ansi.StringWidth), r.width
	if indented {
		room -= nesting
	}
	if r.flat || (widest <= room && (widest <= briefLabel || len(run) < fewestSharing)) {
		return "", names
	}
	heading, rest := r.labels.Factor(run)
	if heading == "" {
		heading, rest = r.splitAlone(run)
	}
	if heading == "" {
		return "", names
	}
	return withSharedDate(heading, rest)
}

// splitAlone parts the label of a run of one row or column. The heading takes
// the family, a date, and as many more values as the line has no room for.
func (r roster) splitAlone(run []model.Member) (heading string, rest []string) {
	k := run[0]
	family, own := r.labels.Family(k), r.labels.Values(k)
	if len(own) == 0 || family.Write(own) != r.labels.Label(k) ||
		slices.ContainsFunc(run, func(other model.Member) bool { return other.Index != k.Index }) {
		return "", nil
	}
	var moved []string
	move := func(at int) { moved, own = append(moved, own[at]), slices.Delete(own, at, at+1) }
	if at := family.TimeDimension(); at >= 0 && len(own) > 1 && family.Dimensions[at].Kind == labels.Time {
		move(at)
	}
	for len(own) > 1 && ansi.StringWidth(strings.Join(own, ",")) > r.width-nesting {
		move(len(own) - 1)
	}
	if heading = family.Name; len(moved) > 0 {
		heading += " at " + strings.Join(moved, ", ")
	}
	return heading, slices.Repeat([]string{strings.Join(own, ",")}, len(run))
}

var dateBeforeTime = regexp.MustCompile(`\d{4}-\d\d-\d\d `)

// withSharedDate moves the date of times that are all on one day to the heading.
func withSharedDate(heading string, names []string) (string, []string) {
	date := dateBeforeTime.FindString(names[0])
	if date == "" || slices.ContainsFunc(names, func(name string) bool { return strings.Count(name, date) != 1 }) {
		return heading, names
	}
	for at := range names {
		names[at] = strings.Replace(names[at], date, "", 1)
	}
	return heading + " on " + strings.TrimSpace(date), names
}

// fit shortens the names and the headings in sight so that those that differ still do.
func (r roster) fit(slots []slot, headingWidth int) {
	type class struct {
		heading bool
		indent  int
	}
	classes, kinds := map[class][]int{}, map[string]model.Kind{}
	for at, s := range slots {
		if s.text == "" {
			continue
		}
		// A row and a column may have the same name.
		if k, _ := r.about(s.place); s.heading || s.indent == 0 {
			if first, seen := kinds[s.text]; !seen {
				kinds[s.text] = k.Kind
			} else if first != k.Kind {
				slots[at].text += " (" + k.Kind.String() + ")"
			}
		}
		classes[class{s.heading, s.indent}] = append(classes[class{s.heading, s.indent}], at)
	}
	for c, places := range classes {
		width := r.width - c.indent
		texts := lists.Map(places, func(at int) string { return slots[at].text })
		if c.heading {
			width = headingWidth
		}
		for i, fitted := range labels.Fit(texts, max(narrowestName, width)) {
			slots[places[i]].text = strings.Repeat(" ", c.indent) + fitted
		}
	}
}

// narrowestName is the width below which nothing can be made of a name.
const narrowestName = 5

// fitted shortens one label to the width.
func fitted(label string, width int) string {
	return labels.Fit([]string{label}, max(narrowestName, width))[0]
}
