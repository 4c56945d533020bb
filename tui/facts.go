package tui

import (
	"slices"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
	"infeas/views"
)

// gather returns the present facts, with the given members marked as the conflict.
func (s *session) gather(conflict []model.Member) *views.Facts {
	f := &views.Facts{
		Work: s.work, Weights: s.weights, Labels: s.catalogue.labels, Wording: s.inquiry.wording, Formulas: s.inquiry.formulas,
		TermEdits: s.work.Coefficients(), Marks: s.catalogue.marks.Clone(), WhatIfs: s.whatIfs(),
		Map: s.troubleMap, Summary: s.summary, Script: s.script, Since: s.earlier.name, Warnings: s.allWarnings(), Evidence: s.evidence,
		Moves: views.MovesOf(s.repairs.shown), Earlier: views.MovesOf(s.repairs.before),
	}
	for k, move := range f.Moves {
		f.Marks.Add(k, views.MoveMark(k))
		f.LargestMove = max(f.LargestMove, f.Extent(move))
	}
	for k := range s.repairs.everMoved {
		f.Marks.Add(k, views.OnceMoved)
	}
	for _, k := range f.WhatIfs {
		f.Marks.Add(k, views.WhatIf)
	}
	for _, k := range conflict {
		f.Marks.Add(k, views.InConflict)
	}
	if certificate := s.analysis.Certificate(); certificate != nil {
		for _, term := range certificate.Terms {
			f.Marks.Add(term.Member, views.InRay)
		}
	}
	f.Conflict, f.Ray = s.lookups.conflictSet(conflict), s.lookups.multipliers(s.analysis.Certificate())
	f.Point, f.PointName, f.PointMoves = s.levelPoint()
	return f
}

// levelPoint returns the point that levels are read at, its name, and the moves that it needs.
func (s *session) levelPoint() ([]float64, string, []relax.Move) {
	a, shown := s.analysis, s.repairs.shown
	switch feasible := a.Status() == model.Feasible && !a.Outdated; {
	case a.Point != nil && a.Point.Given == len(a.Model.Columns):
		return a.Point.Values, "the given point", nil
	case feasible && a.Optimum != nil && a.Optimum.Status == model.Optimal && s.work.Objective() != relax.Blend:
		return a.Optimum.Point, "the optimum", nil
	case shown != nil && shown.Repair != nil && len(shown.Repair.Moves) > 0:
		return shown.Repair.Point, "the repair point", shown.Repair.Moves
	case shown != nil && shown.Repair != nil:
		return shown.Repair.Point, "a feasible point", nil
	case feasible:
		return a.Verdict.Point, "a feasible point", nil
	}
	return nil, "no point", nil
}

// whatIfs lists the members that are edited or switched off.
func (s *session) whatIfs() []model.Member {
	if s.facts != nil && s.whatIfsOf == s.work.Model() {
		return s.facts.WhatIfs
	}
	if s.whatIfsOf = s.work.Model(); s.whatIfsOf == s.work.Original() {
		return nil
	}
	var found []model.Member
	for _, id := range s.catalogue.inOrder {
		for k := range views.PossibleSides(s.catalogue.owner(id)) {
			if s.work.Edited(k) || s.work.IsOff(k) {
				found = append(found, k)
			}
		}
	}
	return found
}

// lookups keeps the maps of the last conflict and proof. Facts are gathered
// after every result, and a map of 100,000 members takes longer than a frame.
type lookups struct {
	conflict    []model.Member
	inConflict  map[model.Member]bool
	certificate *farkas.Certificate
	ray         map[model.Member]float64
}

func (l *lookups) conflictSet(conflict []model.Member) map[model.Member]bool {
	if !slices.Equal(l.conflict, conflict) {
		l.conflict, l.inConflict = conflict, lists.Set(conflict)
	}
	return l.inConflict
}

func (l *lookups) multipliers(certificate *farkas.Certificate) map[model.Member]float64 {
	if certificate == nil {
		return nil
	}
	if l.certificate != certificate {
		l.certificate, l.ray = certificate, lists.Index(certificate.Terms, func(t farkas.Term) (model.Member, float64) { return t.Member, t.Multiplier })
	}
	return l.ray
}

// allWarnings adds a failure of the outside solver to the reader's warnings.
func (s *session) allWarnings() []string {
	if failure := s.config.SolverFailure; failure != nil && failure() != nil {
		return append(slices.Clip(s.warnings), text.Sentence(failure().Error()))
	}
	return s.warnings
}

// troubleMap returns the map of the results on show. It is kept, as that of a large conflict takes longer than a frame.
func (s *session) troubleMap() *views.Map {
	a, was, repair := s.analysis, &s.mapped, s.repairs.repair()
	if was.chart == nil || was.repair != repair || was.point != a.Point || was.current != a.Finding() || !slices.Equal(was.findings, a.Findings) {
		*was = mapped{views.NewMap(s.catalogue.labels, views.Layers(a, s.repairs.shown)...), repair, a.Point, a.Finding(), a.Findings}
	}
	return was.chart
}

// mapped is a map with what it was made from.
type mapped struct {
	chart    *views.Map
	repair   *relax.Repair
	point    *diagnose.PointCheck
	current  *diagnose.Finding
	findings []*diagnose.Finding
}

// summarised is a summary with the repair that it was made from.
type summarised struct {
	summary *diagnose.Summary
	repair  *relax.Repair
}
