package explain

import (
	"fmt"
	"slices"
	"strings"

	"infeas/core/cause"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func (o outliner) accounts() []Account {
	return o.w.accounts(o.explained(o.w), o.Complete, o.mostLines)
}

// patterns returns the sections of each pattern of conflicts, and says which of them a short page may leave out.
func (o outliner) patterns(accounts []Account) (patterns [][]Section) {
	likely := likeliest(o.d)
	for at, a := range accounts {
		own := slices.Concat([]Section{why(a, at)}, o.members(a), []Section{o.statements(o.Findings[a.Findings[0]].Conflict.Members, Section{}), o.suspects(a), o.cures(a)})
		if len(accounts) > 1 {
			own[0].heading = fmt.Sprintf("%s %d of %d", choose(len(accounts) < len(o.Findings), "Pattern", "Conflict"), at+1, len(accounts))
		}
		for place := range own {
			s := &own[place]
			switch s.Index = a.Findings[0]; {
			case at == 0 || s.aside == echo:
			case likely != nil && likely.Kind != cause.Several: // one slip made them all
				s.aside = laterCause
			case s.Subject == AboutMembers || s.Subject == AboutSource || s.Subject == AboutCures:
				s.aside = laterDetail
			case at > 1 || s.Subject == AboutSuspects:
				s.aside = laterPattern
			}
		}
		patterns = append(patterns, own)
	}
	return patterns
}

func why(a Account, pattern int) Section {
	s := Section{Subject: AboutWhy, Label: "Why", Title: choose(pattern == 0, "Why", "Also"), Notes: []string{a.Tally, a.Where}, Prose: strings.Join(a.Sentences, " ")}
	if a.Title != "" {
		s.Intro, s.Notes = text.Sentence(a.Title)+" For example,", []string{a.Title}
	}
	return s
}

// members sets out the first conflict of a pattern, and in a full report all of them.
func (o outliner) members(a Account) (sections []Section) {
	if first := o.Findings[a.Findings[0]].Conflict; len(first.Members) > 1 && len(a.Lines) > 1 {
		s := Section{
			Subject: AboutMembers, Label: "Conflict", Intro: a.Tally + standing(first) + choose(a.Where == "", "", ", "+a.Where) + ":",
			Lines: a.Lines, Closing: a.Closing, whole: true,
		}
		if a.Title != "" && a.Where != "" {
			s.Notes = []string{"the first, " + a.Where}
		}
		if a.Spelled {
			s.aside = echo
		}
		sections = append(sections, s)
	}
	abridged := a.Where != "" || slices.ContainsFunc(a.Lines, func(l Line) bool { return strings.ContainsAny(l.Says, "Σ…") })
	for at, place := range a.Findings {
		if c := o.Findings[place].Conflict; o.Options.Full && (at > 0 || abridged || len(c.Members) > len(a.Lines)) {
			sections = append(sections, Section{Subject: AboutMembers, Label: "Members", Intro: tally(c.Members) + standing(c) + ":", Lines: o.w.everyMember(c.Members)})
		}
	}
	return sections
}

// suspects lists the members that look odd, unless a likely cause or a place says more.
func (o outliner) suspects(a Account) Section {
	if (likeliest(o.d) != nil || len(o.places()) > 0 || o.d.NoSlip) && !o.Options.Full {
		return Section{}
	}
	return Section{Subject: AboutSuspects, Label: choose(len(a.Suspects) == 1, "Suspect", "Suspects"), Title: "Worth a look", Lines: a.Suspects, form: ofReasons}
}

// cures lists the single moves that cure the model, or else those that end the pattern's first conflict.
func (o outliner) cures(a Account) Section {
	const mostWaysOut = 3
	list, cures := o.w.cures(o.Findings[a.Findings[0]].Remedies, a, len(o.Findings), o.protects)
	if len(list.Lines) == 0 || !cures && likeliest(o.d) != nil && !o.Options.Full {
		return Section{Subject: AboutCures}
	}
	s := Section{Subject: AboutCures, Label: "Cure", Intro: list.Intro, Title: strings.TrimSuffix(list.Intro, ":"), Lines: list.Lines, best: list.Best, form: ofMoves}
	if !cures {
		s.Label, s.aside = "Way out", laterDetail
	}
	if !cures && !o.Options.Full {
		s.Lines = s.Lines[:min(len(s.Lines), mostWaysOut)]
	}
	return s
}

func standing(c iis.Conflict) string {
	switch {
	case c.Least:
		return ", the fewest of any conflict"
	case c.Irreducible:
		return ", all needed"
	default:
		return ", perhaps not all needed"
	}
}

// everyMember gives each member a line, with whole labels and all terms.
func (w *Wording) everyMember(members []model.Member) []Line {
	return lists.Map(members, func(k model.Member) Line {
		return Line{Name: w.labels.Label(k), Says: choose(k.Kind == model.KindColumn, Demand(w.model, k), w.whole.algebra(k, 0))}
	})
}
