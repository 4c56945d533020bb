package views

import (
	"math"
	"strings"

	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Proof is a certificate, added up as far as the cursor.
type Proof struct {
	Facts    *Facts
	Analysis *Analysis
	// Terms are in the order of the steps, and Step is the sum up to the cursor's.
	Terms   []farkas.Term
	Step    farkas.Step
	Playing bool
}

// Screen draws the terms, the running inequality, and why the last term is there.
func (p Proof) Screen(list List, size Size) []Line {
	a := p.Analysis
	certificate := a.Certificate()
	lines := []Line{Line{}.space(1).join(dotted(
		say(Strong, "The sum of "+text.Counted(len(p.Terms), "member")+" is 0 ≥ "+text.Digits(certificate.Gap, 6)),
		howChecked(certificate.Exact), playing(p.Playing)))}
	if finding := a.Finding(); finding != nil && finding.Unproved != "" {
		lines = append(lines, atMost(paragraph(Faint, text.Sentence(finding.Unproved), size.Width), 2)...)
	}
	var scope *labels.Scope
	if finding := a.Finding(); finding != nil && finding.Certificate == certificate && a.scope() != nil {
		scope = a.scope()
		lines = append(lines, say(Faint, " all"+at(scope)))
	}
	largest := lists.Most(p.Terms, func(term farkas.Term) float64 { return math.Abs(term.Multiplier) })
	const multiplierWidth = 10
	barWidth := min(size.Width/12, 12)
	memberWidth := size.Width - listMargin - marksWidth - multiplierWidth - barWidth - 4
	panel := p.panel(list.Cursor, Size{size.Width, max(6, size.Height/4)})
	height := min(size.Height-len(panel)-len(lines), len(p.Terms)+1)
	names := roster{labels: p.Facts.Labels, scope: scope, width: memberWidth - 2 - widestDemand, flat: true,
		about: func(place int) (model.Member, bool) { return p.Terms[place].Member, true }}
	lines = append(lines, names.draw(list, Size{size.Width, max(1, height)}, func(place int, name string) Line {
		term := p.Terms[place]
		line := say(Accent, bar(math.Abs(term.Multiplier)/largest, barWidth)).left(barWidth).
			join(say(Plain, signed(term.Multiplier, multiplierWidth-1)).right(multiplierWidth)).
			add(Faint, " × (").join(a.termInFull(term, name, memberWidth-2)).add(Faint, ")")
		if place > list.Cursor {
			line = line.as(Faint)
		}
		return p.Facts.memberMarks(term.Member).join(line)
	})...)
	return fadedIf(a.Outdated, append(lines, panel...))
}

func howChecked(exact bool) Line {
	if exact {
		return say(Good, "✓ checked in exact fractions")
	}
	return say(Plain, "checked in floating point")
}

func (s *Story) termInFull(term farkas.Term, label string, width int) Line {
	if term.Tangent == nil {
		return s.inFull(term.Member, label, width)
	}
	_, bound := term.Inequality(s.Model)
	name := say(Moved, "tangent ").add(Strong, label).add(Faint, ": ")
	limit := relation(term.Member.Side) + text.Digits(bound, 6)
	return name.add(Plain, expression(s.Wording, term.Tangent, width-name.width()-len([]rune(limit)))+limit)
}

func (p Proof) panel(step int, size Size) []Line {
	title := say(Strong, "sum after step "+text.Count(step+1)+" of "+text.Count(len(p.Terms)))
	left, role := "0", Bad
	sumHeight := size.Height - 4
	if len(p.Step.Left) > 0 {
		left, role = expression(p.Analysis.Wording, &model.Row{Terms: p.Step.Left}, sumHeight*(size.Width-16)-16), Accent
	}
	lines := []Line{rule(title, say(Faint, text.Counted(len(p.Step.Left), "column")+" left"), size.Width)}
	lines = append(lines, indent(atMost(wrap(role, left+" ≥ "+text.Digits(tidySum(p.Step), 6), size.Width-4), sumHeight), 3)...)
	lines = append(lines, paragraph(Plain, p.narrate(step), min(size.Width, proseWidth))...)
	return Exactly(atMost(lines, size.Height), size.Height)
}

// tidySum hides rounding noise in the right side, but never in the gap itself.
func tidySum(step farkas.Step) float64 {
	if len(step.Left) == 0 {
		return step.Right
	}
	return tidy(step.Right)
}

func (p Proof) narrate(step int) string {
	m, term := p.Analysis.Model, p.Step.Term
	verb := "Add "
	if step == 0 {
		verb = "Start with "
	}
	multiplier := text.Digits(term.Multiplier, 6)
	if exact := term.Exact; exact != nil && exact.Denom().BitLen() < 20 && exact.Num().BitLen() < 20 && len(multiplier) > 6 {
		multiplier = exact.RatString()
	}
	words := verb + multiplier + " × (" + p.Facts.stated(m, term.Member, longestInSentence).String() + ")"
	switch {
	case term.Multiplier == 0:
		words = p.Facts.stated(m, term.Member, longestInSentence).String() + " adds nothing, but a tangent holds only with it"
	case term.Tangent != nil:
		words = verb + multiplier + " × a tangent of " + p.Facts.Labels.Label(term.Member) + ", which holds wherever the curved row does"
	case term.Multiplier < 0 && len(p.Step.Cancelled) == 0:
		words += ", where the minus turns ≤ into ≥"
	}
	if cancelled := p.Step.Cancelled; len(cancelled) > 0 {
		words += ": that cancels " + p.Facts.columnNames(cancelled)
	} else if step > 0 && term.Multiplier != 0 {
		words += ": nothing cancels yet"
	}
	if step == len(p.Terms)-1 {
		return words + ". No column is left, and 0 ≥ " + text.Digits(p.Step.Right, 6) + " is false, so no point meets them all."
	}
	return words + "."
}

// longestInSentence is the most cells that a member takes in a sentence.
const longestInSentence = 72

func (f *Facts) columnNames(columns []int) string {
	if len(columns) > 2 {
		return f.columnLabel(columns[0]) + " and " + text.Count(len(columns)-1) + " other columns"
	}
	return strings.Join(lists.Map(columns, f.columnLabel), " and ")
}

// Fractional is the point of the relaxation of a model that only discreteness breaks.
type Fractional struct {
	// Members lists the Missed members, those of the conflict first, and then
	// one for each other column that is not 0.
	Members []model.Member
	Missed  int
}

// NewFractional lists the point of an analysis. It is empty if there is none.
func NewFractional(a *Analysis) Fractional {
	var f Fractional
	if a.Relaxed() == nil {
		return f
	}
	listed := make([]bool, len(a.Model.Columns))
	for _, violation := range a.Model.Violations(a.Verdict.Relaxed, model.DefaultTolerance) {
		if f.Members = append(f.Members, violation.Member); violation.Member.Kind == model.KindColumn {
			listed[violation.Member.Index] = true
		}
	}
	f.Missed = len(f.Members)
	if finding := a.Finding(); finding != nil {
		f.Members = lists.First(f.Members, func(k model.Member) bool { return member.Among(finding.Members, k) })
	}
	for j, value := range a.Verdict.Relaxed {
		if !listed[j] && (tidy(value) != 0 || len(listed) <= mostValues) {
			f.Members = append(f.Members, model.ColumnMember(j, model.Lower))
		}
	}
	return f
}

// NoProof explains why there is no sum to show.
func NoProof(f *Facts, a *Analysis, point Fractional, list List, size Size) []Line {
	switch {
	case a.Verdict != nil && a.Verdict.Local:
		return Message(size, "There is no proof: this result is local.", "The violation stopped falling above 0, but a feasible point may lie elsewhere.",
			"The Conflict screen (3) shows the members that hold it there.")
	case a.Status() != model.Infeasible:
		return a.withoutConflict(size, "proof of infeasibility")
	case a.Relaxed() == nil:
		return Message(size, "No sum of linear members proves this one.", text.Sentence(a.Verdict.Note),
			"The proof is a search that rules out every case. The Conflict screen (3) shows which members it needs.")
	}
	width := min(size.Width, proseWidth)
	lines := append([]Line{say(Strong, " No Farkas ray exists")}, paragraph(Plain,
		"A ray adds up rows and bounds until 0 ≥ gap is left, so it would rule out fractional points too. "+
			"But the point below meets them all, and fails only where it is marked. "+
			"The proof is a search of every case instead, and the Conflict screen (3) shows the members that it needs.", width)...)
	lines = append(atMost(lines, size.Height/2), Line{}, say(Strong, " The fractional point").add(Faint, " misses "+text.Counted(point.Missed, "member")))
	names := roster{labels: f.Labels, about: eachOf(point.Members), margin: marksWidth, width: size.Width / 2}
	return append(lines, names.draw(list, size.less(len(lines)), func(place int, name string) Line {
		k, value := point.Members[place], ""
		if k.Kind != model.KindSet && !f.isGeneral(k) {
			value = " = " + text.Digits(tidy(a.Model.Level(k, a.Verdict.Relaxed)), 8)
		}
		line := f.Marks.Of(k).line().add(Strong, name).add(Plain, value)
		if place < point.Missed {
			line = line.add(Moved, "  ✗ must be "+explain.Demand(a.Model, k))
		}
		return line
	})...)
}
