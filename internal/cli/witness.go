package cli

import (
	"slices"

	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// witnessed reports whether every member of a conflict has its witness.
func witnessed(c iis.Conflict) bool {
	return len(c.Witnesses) == len(c.Members) && !slices.ContainsFunc(c.Witnesses, func(w []model.Term) bool { return w == nil })
}

// witness returns the nonzeros of the point that meets all members but one, or nil.
func (c shownConflict) witness(place int) []model.Term {
	if place >= len(c.Witnesses) {
		return nil
	}
	return c.Witnesses[place]
}

func (c shownConflict) witnessJSON(j *jsonWriter, place int) {
	witness := c.witness(place)
	if !c.Irreducible {
		j.boolean("needed", witness != nil)
	}
	switch {
	case !c.witnesses:
	case witness == nil:
		j.null("witness")
	default:
		termsJSON(j, "witness", c.model, witness)
	}
}

func (c shownConflict) witnessesText(p *page) {
	p.paragraph("Without one member, this point meets the others. Columns at 0 are left out; --json has every digit:")
	p.table("ll", nil, len(c.Members), func(place int) []string {
		return []string{p.words(c.model).Stated(c.Members[place]), p.assignments(c.witness(place))}
	})
}

// assignments writes the first few nonzeros of a point, as in "x = 3 and y = 1".
func (p *page) assignments(nonzeros []model.Term) string {
	switch {
	case nonzeros == nil:
		return "none was found"
	case len(nonzeros) == 0:
		return "all 0"
	}
	values := lists.Map(nonzeros, func(t model.Term) string {
		return p.labels().Label(model.ColumnMember(t.Col, model.Lower)) + " = " + text.Number(t.Coef)
	})
	return text.SomeOf(values, p.mostListed(3))
}
