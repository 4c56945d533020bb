package mip

import (
	"slices"

	"infeas/core/internal/factorable"
	"infeas/core/internal/interval"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// This file and those named after it enforce the definitions of a lifted model:
// by interval propagation here, then by estimators, and last by spatial branching.

// addRelations hands each nonlinear definition to the domain.
func addRelations(s *shared) {
	for d := range s.definitions {
		columns := append(slices.Clone(d.Args), d.Col)
		vars := lists.Map(member.Bounds(model.KindColumn, columns...), func(k model.Member) domain.Var { return domain.VarOf(k.Index, k.Side) })
		r := &relation{shared: s, Definition: d, vars: vars, support: s.domain.Support(d.Premise...)}
		r.ofArguments, r.ofAll = domain.Reason(vars[:len(vars)-2], r.support), domain.Reason(vars, r.support)
		s.domain.AddRelation(columns, r.propagate)
	}
}

// definitions yields the nonlinear definitions of the lifting, if there is one.
func (p *problem) definitions(yield func(*factorable.Definition) bool) {
	for k := 0; p.lifting != nil && k < len(p.lifting.Definitions); k++ {
		if d := &p.lifting.Definitions[k]; !d.Linear() && !yield(d) {
			return
		}
	}
}

// relation propagates one definition.
type relation struct {
	*shared
	*factorable.Definition
	// vars has both sides of each argument, and then of the defined column.
	vars               []domain.Var
	support            domain.Support
	ofArguments, ofAll *domain.Row
}

// deduction computes a range from a box.
type deduction func(factorable.Box) interval.Interval

// relationWork is the cost of propagating a definition, for each of its columns.
const relationWork = 40

func (r *relation) propagate() {
	r.outsideWork += relationWork * int64(len(r.vars)/2)
	image := r.Image(r.box)
	if image.IsEmpty() {
		r.domain.Contradict(r.reason(r.ofArguments, r.Image, interval.Interval.IsEmpty))
		return
	}
	r.narrow(r.Col, image, r.ofArguments, r.Image)
	for place, j := range r.Args {
		preimage := func(box factorable.Box) interval.Interval { return r.Preimage(place, box) }
		// An empty preimage is a miss within the tolerance, or the image would have shown it.
		if left := preimage(r.box); !left.IsEmpty() {
			r.narrow(j, left, r.ofAll, preimage)
		}
	}
}

func (r *relation) narrow(j int, to interval.Interval, whole *domain.Row, deduce deduction) {
	r.domain.Imply(domain.AtLeast(j, to.Low), func() *domain.Row {
		return r.reason(whole, deduce, func(found interval.Interval) bool { return found.Low >= to.Low })
	})
	r.domain.Imply(domain.AtMost(j, to.High), func() *domain.Row {
		return r.reason(whole, deduce, func(found interval.Interval) bool { return found.High <= to.High })
	})
}

// reason returns the whole reason, or, when a proof must name its members, one
// without the bounds that the deduction can do without.
func (r *relation) reason(whole *domain.Row, deduce deduction, suffices func(interval.Interval) bool) *domain.Row {
	const mostFiltered = 16
	if !r.explain || len(whole.Terms) > mostFiltered {
		return whole
	}
	kept := slices.Clone(r.vars[:len(whole.Terms)])
	box := func(j int) interval.Interval {
		reach := r.box(j)
		if !slices.Contains(kept, domain.VarOf(j, model.Lower)) {
			reach.Low = -model.Inf
		}
		if !slices.Contains(kept, domain.VarOf(j, model.Upper)) {
			reach.High = model.Inf
		}
		return reach
	}
	for k := len(kept) - 1; k >= 0; k-- {
		v := kept[k]
		if kept = slices.Delete(kept, k, k+1); r.domain.Low(v) > -model.Inf && !suffices(deduce(box)) {
			kept = slices.Insert(kept, k, v)
		}
	}
	r.outsideWork += relationWork * int64(len(whole.Terms))
	return domain.Reason(kept, r.support)
}
