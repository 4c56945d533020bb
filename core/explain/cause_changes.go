package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/cause"
	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// CauseEdits lists a cause's edits as "what: now → mended", at most so many, and then counts the rest.
func CauseEdits(m *model.Model, l *labels.Labels, c cause.Cause, most int) []string {
	w := causeWords{m, l}
	// The terms of a restored column are not listed.
	edits := slices.DeleteFunc(slices.Clone(c.Edits), func(e cause.Edit) bool { return e.Term.Col >= len(m.Columns) })
	if len(edits)-1 <= most {
		most = len(edits)
	}
	lines := lists.Map(edits[:most], func(e cause.Edit) string {
		what, now, mended := w.edit(e)
		return fmt.Sprintf("%s: %s → %s", what, now, mended)
	})
	if rest := len(edits) - most; rest > 0 {
		lines = append(lines, "… and "+text.Count(rest)+" more")
	}
	return lines
}

// edit names what an edit changes, and words its state without the edit and with it.
func (w causeWords) edit(e cause.Edit) (what, now, edited string) {
	switch e.Op {
	case cause.AddColumn:
		return text.Printable(labels.Key(e.Added.Name)), "absent", boundsText(e.Added.Lower, e.Added.Upper, text.Number)
	case cause.SetSense:
		return "the objective", choose(e.Maximize, "minimise", "maximise"), choose(e.Maximize, "maximise", "minimise")
	case cause.Drop:
		return w.labels.Label(e.Member), e.Member.Side.String(), "not " + e.Member.Side.String()
	case cause.SetBounds:
		lower, upper := w.bounds(e.Member)
		_, a, b := w.numbers(e)
		return w.labels.Label(e.Member), boundsText(lower, upper, apartFrom(b)), boundsText(e.Lower, e.Upper, apartFrom(a))
	}
	what = "cost of " + w.labels.Label(e.Member)
	if e.Op == cause.SetCoefficient {
		what = w.labels.Label(model.ColumnMember(e.Term.Col, model.Lower)) + " in " + w.labels.Label(e.Member)
	}
	_, a, b := w.numbers(e)
	return what, apartFrom(b)(a), apartFrom(a)(b)
}

// apartFrom returns a way to write numbers that adds digits to one that would look the same as other.
func apartFrom(other float64) func(float64) string {
	return func(v float64) string {
		if v != other && text.Number(v) == text.Number(other) {
			return text.Near(v, other, computedDigits)
		}
		return text.Number(v)
	}
}

func boundsText(lower, upper float64, number func(float64) string) string {
	switch hasLower, hasUpper := !math.IsInf(lower, -1), !math.IsInf(upper, 1); {
	case lower == upper || hasLower && !hasUpper:
		return phrase.Relation(lower, upper) + " " + number(lower)
	case hasLower:
		return number(lower) + " to " + number(upper)
	case hasUpper:
		return "≤ " + number(upper)
	default:
		return "free"
	}
}

// changeSlip words the changes since an earlier version that a cause undoes.
func (w causeWords) changeSlip(c cause.Cause) (slip, mended string) {
	const mostParts = 3
	// A changed factor, such as a big M, often explains the right sides that changed with it.
	parts := lists.First(c.Parts, func(part cause.Cause) bool { return part.Evidence.Aspect == cause.Terms })
	told := len(parts)
	if told > mostParts {
		told = mostParts - 1
	}
	clauses := lists.Distinct(lists.Map(parts[:told], func(part cause.Cause) string { return w.changeClause(part.Evidence, part.Edits) }))
	if others := lists.Map(parts[told:], func(part cause.Cause) string { return part.Evidence.Family.Name }); len(others) > 0 {
		clauses = append(clauses, "more changed in "+text.SomeOf(lists.Distinct(others), mostNamed))
	}
	slip = strings.Join(clauses, "; ")
	if c.Evidence.Within > 0 {
		return choose(c.Evidence.Least, "The least", "A smaller") + " part of the change that matters: " + slip, fmt.Sprintf("with only %s of its %s edits undone", text.Count(len(c.Edits)), text.Count(c.Evidence.Within))
	}
	return "Since the earlier model, " + slip, "with " + choose(len(clauses) == 1, "that", "all that") + " undone"
}

// changeClause says what happened to one aspect of a family, given the edits that undo it.
func (w causeWords) changeClause(e cause.Evidence, undo []cause.Edit) string {
	f := e.Family
	if e.Aspect == cause.Removed {
		undo = lists.Keep(undo, func(e cause.Edit) bool { return e.Op == cause.AddColumn })
		if what, _, _ := w.edit(undo[0]); len(undo) == 1 {
			return "the column " + what + " was removed"
		}
		return text.Counted(len(undo), "column") + " of " + f.Name + " were removed"
	}
	members := editedMembers(undo)
	name, where := phrase.Part(w.labels, members), phrase.InHowMany(w.labels, members)
	becameBinary := f.Kind == model.KindColumn && !slices.ContainsFunc(undo, func(e cause.Edit) bool {
		return e.Op == cause.SetCost || !w.m.Columns[e.Member.Index].Binary() || e.Op == cause.SetBounds && e.Lower >= 0 && e.Upper <= 1
	})
	switch count := text.Counted(len(members), f.Kind.String()); {
	case e.Replaced > 0:
		return fmt.Sprintf("%s has %s in place of %s", f.Name, text.Counted(len(members), "new row"), text.Counted(e.Replaced, "old one"))
	case e.Aspect == cause.Added:
		return name + " was added" + choose(len(members) == 1, "", " ("+count+")")
	case becameBinary:
		return name + " became binary" + where
	case e.Aspect == cause.Form:
		return name + " changed its form" + where + " (undone by leaving it out)"
	case e.Aspect == cause.Integrality:
		return name + " became " + choose(undo[0].Member.Side == model.Integer, "integer", "semi-continuous") + where
	}
	return w.numbersChanged(undo)
}

// revision is the old and the new value of a number.
type revision struct{ was, now float64 }

// numbersChanged words a change to the bounds, the costs or some terms of a family, by the simplest rule that describes all of it.
func (w causeWords) numbersChanged(undo []cause.Edit) string {
	members := editedMembers(undo)
	name, where := phrase.Part(w.labels, members), phrase.InHowMany(w.labels, members)
	var nouns []string
	var all []revision
	for _, e := range undo {
		noun, now, was := w.numbers(e)
		if e.Op == cause.SetBounds && e.Member.Kind == model.KindRow && senseOf(e.Lower, e.Upper) != ranged {
			noun = "right side"
		}
		nouns, all = append(nouns, noun), append(all, revision{was, now})
	}
	subject := "the " + nouns[0] + " of " + name
	switch undo[0].Op {
	case cause.SetCoefficient:
		if lost, gained := lists.Count(all, func(r revision) bool { return r.now == 0 }), lists.Count(all, func(r revision) bool { return r.was == 0 }); lost+gained == len(all) {
			return name + " " + termsCameAndWent(lost, gained, w.termsPlace(undo)) + where
		}
		if len(undo) > len(members) {
			where = " in " + text.Counted(len(undo), "term")
		}
		subject = "the factor of " + w.termsPlace(undo) + " in " + name
		// A term that the modeller wrote on the right side has a minus in the file.
		if lists.Every(all, func(r revision) bool { return r.was <= 0 && r.now <= 0 }) {
			all = lists.Map(all, func(r revision) revision { return revision{math.Abs(r.was), math.Abs(r.now)} })
		}
	case cause.SetBounds:
		if len(slices.Compact(nouns)) > 1 || slices.ContainsFunc(undo, w.changesBothOrSense) {
			return name + " " + w.boundsChanged(undo, where)
		}
	}
	return subject + " " + ruleOf(all, where)
}

func termsCameAndWent(lost, gained int, columns string) string {
	terms := func(count int) string {
		return choose(count == 1, "a term", text.Counted(count, "term")) + " in " + columns
	}
	switch {
	case gained == 0:
		return "lost " + terms(lost)
	case lost == 0:
		return "gained " + terms(gained)
	default:
		return "lost " + terms(lost) + " and gained " + text.Count(gained) + choose(gained == 1, " other", " others")
	}
}

// changesBothOrSense reports whether an edit of bounds is more than a new value for one number.
func (w causeWords) changesBothOrSense(e cause.Edit) bool {
	lower, upper := w.bounds(e.Member)
	sense := senseOf(lower, upper)
	return sense != senseOf(e.Lower, e.Upper) || sense == ranged && lower != e.Lower && upper != e.Upper
}

// boundsChanged words changes of direction, or of both bounds.
func (w causeWords) boundsChanged(undo []cause.Edit, where string) string {
	what, now, was := w.edit(undo[len(undo)/2])
	states := "from " + asOneState(was) + " to " + asOneState(now)
	if lists.Every(undo, func(e cause.Edit) bool { _, a, b := w.edit(e); return a == now && b == was }) {
		return "went " + states + where
	}
	senses := func(e cause.Edit) [2]string { return [2]string{senseOf(e.Lower, e.Upper), senseOf(w.bounds(e.Member))} }
	if first := senses(undo[0]); undo[0].Member.Kind == model.KindRow && first[0] != first[1] && lists.Every(undo, func(e cause.Edit) bool { return senses(e) == first }) {
		return "went from " + first[0] + " to " + first[1] + where
	}
	return "changed" + where + ", as " + what + " did " + states
}

// asOneState keeps "from 0 to 5 to 0 to 9" readable.
func asOneState(state string) string {
	if lower, upper, found := strings.Cut(state, " to "); found {
		return "[" + lower + ", " + upper + "]"
	}
	return state
}

// ruleOf says what some revisions have in common: their values, their factor or their difference.
func ruleOf(all []revision, where string) string {
	const alike = 2e-3 // data are often rounded to a few digits
	spread := func(of func(revision) float64) (low, high float64, same bool) {
		values := lists.Map(all, of)
		low, high = slices.Min(values), slices.Max(values)
		return low, high, high-low < alike*math.Abs(low)
	}
	wasLow, wasHigh, _ := spread(func(r revision) float64 { return r.was })
	nowLow, nowHigh, _ := spread(func(r revision) float64 { return r.now })
	least, most, oneFactor := spread(func(r revision) float64 { return r.now / r.was })
	step, _, oneStep := spread(func(r revision) float64 { return r.now - r.was })
	typical := all[len(all)/2]
	fromTo := "from " + apartFrom(typical.now)(typical.was) + " to " + apartFrom(typical.was)(typical.now)
	example := where + " (for example " + fromTo + ")"
	switch {
	case least == -1 && most == -1:
		return "changed sign" + where
	case wasLow == wasHigh && nowLow == nowHigh:
		return "went " + fromTo + where
	case nowLow == nowHigh:
		return "became " + text.Number(nowLow) + where + ", where it was " + text.Range(wasLow, wasHigh)
	case oneFactor && 0 < most && most < 0.5:
		return "was divided by " + text.Digits(2/(least+most), 3) + example
	case oneFactor && math.Abs(most-1) > 10*alike:
		return "was multiplied by " + text.Digits((least+most)/2, 3) + example
	case oneStep:
		return choose(step > 0, "rose", "fell") + " by " + text.Digits(math.Abs(step), 4) + example
	case least > 1+10*alike && most < model.Inf:
		return "was multiplied by " + text.Digits(least, 3) + " to " + text.Digits(most, 3) + example
	case least > 0 && most < 1-10*alike:
		return "was divided by " + text.Digits(1/most, 3) + " to " + text.Digits(1/least, 3) + example
	default:
		return "changed" + example
	}
}

// ChangeAccount is one group of changes in words.
type ChangeAccount struct {
	// Heading says what changed in which members, and Lines gives some of them as "what: old → new".
	Heading string
	Lines   []string
}

// Changes words a difference, with at most so many lines for each group.
func Changes(d *cause.Difference, most int) (accounts []ChangeAccount) {
	w := causeWords{d.New, d.NewLabels}
	if d.Sense {
		accounts = append(accounts, ChangeAccount{Heading: "The objective is now " + choose(d.New.Maximize, "maximised", "minimised")})
	}
	if d.Objective {
		accounts = append(accounts, ChangeAccount{Heading: "The constant or the nonlinear part of the objective changed"})
	}
	for _, g := range d.Groups {
		accounts = append(accounts, w.group(d, g, most))
	}
	return accounts
}

func (w causeWords) group(d *cause.Difference, g cause.Group, most int) (a ChangeAccount) {
	members := lists.Map(g.Changes, func(c cause.Revision) model.Member { return c.Member })
	undo := lists.Flat(g.Changes, func(c cause.Revision) []cause.Edit { return c.Undo })
	switch count := text.Counted(len(members), g.Family.Kind.String()); g.Aspect {
	case cause.Removed:
		return ChangeAccount{Heading: "Removed " + count + ": " + phrase.Part(d.OldLabels, members)}
	case cause.Added:
		return ChangeAccount{Heading: "Added " + count + ": " + phrase.Part(w.labels, members)}
	case cause.Form, cause.Integrality:
		return ChangeAccount{Heading: fmt.Sprintf("The %s of %s changed%s", g.Aspect, phrase.Part(w.labels, members), phrase.InHowMany(w.labels, members))}
	}
	a.Heading = w.numbersChanged(undo)
	if rest, found := strings.CutPrefix(a.Heading, "the "); found {
		a.Heading = "The " + rest
	}
	for _, e := range undo[:min(most, len(undo))] {
		what, now, was := w.edit(e)
		a.Lines = append(a.Lines, fmt.Sprintf("%s: %s → %s", what, was, now))
	}
	return a
}
