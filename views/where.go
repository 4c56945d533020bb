package views

import (
	"math"

	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Layers returns what a map can show: what a given point breaks, how far the repair moves each bound, and
// each member's share of the proofs.
func Layers(a *Analysis, o *Outcome) []Layer {
	moves, proofs := Layer{Measure: "violation"}, Layer{Measure: "% of a proof"}
	if o != nil && o.Repair != nil {
		moves.Trouble = lists.Map(o.Repair.Moves, func(m relax.Move) Trouble { return Trouble{m.Member, math.Abs(m.Violation)} })
	}
	for _, finding := range a.Findings {
		if !finding.Overlaps || finding == a.Finding() {
			proofs.Trouble = append(proofs.Trouble, shares(finding.Conflict)...)
		}
	}
	broken := Layer{Measure: "missed by the point"}
	if a.Point != nil {
		broken.Trouble = lists.Map(a.Point.Violations, func(v model.Violation) Trouble { return Trouble{v.Member, min(math.Abs(v.Amount), math.MaxFloat32)} })
	}
	return []Layer{broken, moves, proofs}
}

// shares returns each member's multiplier as a percentage of all. With no ray, the members share alike.
func shares(c iis.Conflict) []Trouble {
	if c.Certificate == nil {
		return lists.Map(c.Members, func(k model.Member) Trouble { return Trouble{k, 100 / float64(len(c.Members))} })
	}
	total := lists.Sum(c.Certificate.Terms, func(t farkas.Term) float64 { return math.Abs(t.Multiplier) })
	return lists.Map(c.Certificate.Terms, func(t farkas.Term) Trouble { return Trouble{t.Member, 100 * math.Abs(t.Multiplier) / total} })
}

// Where draws the map, and what is in the cursor's cell.
func Where(f *Facts, a *Analysis, chart MapView, list List, size Size) []Line {
	if list.Count == 0 {
		return a.withoutConflict(size, "trouble to map")
	}
	return fadedIf(a.Outdated, append(chart.Draw(list, size.Height-DetailLines), f.cellDetail(chart, size.Width)...))
}

func (f *Facts) cellDetail(chart MapView, width int) []Line {
	cell := chart.Cell()
	members := lists.Map(cell, func(t Trouble) model.Member { return t.Member })
	total := lists.Sum(cell, func(t Trouble) float64 { return t.Amount })
	if len(cell) == 1 {
		return f.Detail(members, members[0], width)
	}
	return []Line{
		rule(say(Strong, fitted(f.Labels.Span(members), width-5)), Line{}, width),
		say(Plain, " "+text.Counted(len(cell), "member")+"; "+chart.Measure()+" in all: "+text.Digits(total, 6)),
	}
}
