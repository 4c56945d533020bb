package tui

import (
	"slices"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/views"
)

var proofIdea = []string{
	"Multiply each ≥ by a positive number and each ≤ by a negative one, and add them up: any point that meets the members meets the sum. " +
		"If every column cancels and 0 ≥ gap is left, with a positive gap, then no such point exists.",
	"Farkas' lemma says that every infeasible linear model has such multipliers, called a ray. A curved row enters through one of its tangents. " +
		"The sum is checked in floating point, and then in exact fractions.",
}

var rayIdea = []string{
	"A model is unbounded when some columns can move together for ever, with no row or column nearing a bound and the objective improving all the way. That direction is a ray.",
	"It is the mirror of a Farkas ray: that one adds up rows until no column is left, and this one adds up columns until no row objects. It is a Farkas ray of the dual model.",
}

// proofScreen adds a certificate up one member at a time. Where there is
// none because only discreteness is to blame, it lists the fractional point.
type proofScreen struct {
	base
	// certificate, verdict and finding are what steps and fractional were made from.
	certificate *farkas.Certificate
	verdict     *farkas.Verdict
	finding     *diagnose.Finding
	steps       *farkas.Steps
	fractional  views.Fractional
	// sum is the running inequality at place summed.
	sum    farkas.Step
	summed int
}

func (p *proofScreen) update(sc scene) {
	p.scene = sc
	a := p.analysis
	if certificate := a.Certificate(); certificate != p.certificate || a.Verdict != p.verdict || a.Finding() != p.finding {
		if p.certificate != nil && certificate != nil && !slices.Equal(p.certificate.Members(), certificate.Members()) {
			p.cursor = cursor{}
		}
		p.certificate, p.verdict, p.finding, p.steps, p.summed = certificate, a.Verdict, a.Finding(), nil, -1
		if certificate != nil {
			p.steps = certificate.Steps(a.Model)
			p.resize(len(certificate.Terms))
		} else {
			p.fractional = views.NewFractional(a)
			p.resize(len(p.fractional.Members))
		}
	}
	if p.steps != nil && p.Count > 0 && p.summed != p.Cursor {
		p.sum, p.summed = p.steps.At(p.Cursor), p.Cursor
	}
}

func (p *proofScreen) selection() selection {
	if p.steps != nil && p.Count > 0 {
		return selectMember(p.sum.Term.Member)
	}
	return selectAt(p.fractional.Members[:p.Count], p.Cursor)
}

func (p *proofScreen) view(size views.Size) []views.Line {
	if p.steps == nil {
		return views.NoProof(p.facts, p.analysis, p.fractional, p.List, size)
	}
	return views.Proof{Facts: p.facts, Analysis: p.analysis, Terms: p.steps.Terms(), Step: p.sum, Playing: p.playing}.Screen(p.List, size)
}

// rayScreen adds the ray of an unbounded model up one column at a time.
type rayScreen struct {
	base
	ray    *diagnose.Ray
	stages []diagnose.Stage
}

func (r *rayScreen) update(sc scene) {
	if ray := sc.analysis.Ray; r.ray != ray {
		*r = rayScreen{ray: ray, stages: ray.Stages(sc.analysis.Model)}
		r.resize(len(r.stages))
	}
	r.scene = sc
}

func (r *rayScreen) selection() selection {
	return selection{owners: []model.Member{model.ColumnMember(r.stages[r.Cursor].Step.Col, model.Lower)}}
}

func (r *rayScreen) view(size views.Size) []views.Line {
	return views.Ray{Facts: r.facts, Analysis: r.analysis, Stages: r.stages, Playing: r.playing}.Screen(r.List, size)
}
