package cli

import (
	"fmt"
	"slices"
	"strconv"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func (s *session) repairJSON(j *jsonWriter, key string, r *relax.Repair) {
	j.object(key, func() {
		j.text("metric", r.Metric.String())
		j.number("value", r.Value)
		j.boolean("optimal", r.Optimal)
		j.number("lower_bound", r.LowerBound)
		j.boolean("local", r.Local)
		if s.work.Relative() {
			j.text("scale", "relative")
		}
		if s.fair() {
			j.boolean("fair", true)
		}
		j.text("objective_mode", s.work.Objective().String())
		j.number("objective", r.Objective)
		if r.Unbounded {
			j.boolean("unbounded", true)
		}
		if r.Levels != nil {
			records(j, "levels", r.Levels, func(level relax.Level) {
				j.integer("priority", level.Priority)
				j.number("value", level.Value)
				j.boolean("optimal", level.Optimal)
			})
		}
		records(j, "violations", r.Moves, func(move relax.Move) {
			memberJSON(j, s.model, move.Member)
			j.number("weight", move.Weight)
			j.number("new_bound", move.NewBound)
			j.number("violation", move.Violation)
			if s.work.Relative() {
				j.number("share", move.Share())
			}
			if move.Defines >= 0 {
				j.text("defines", s.model.Columns[move.Defines].Name)
			}
		})
		pointJSON(j, "point", s.model, r.Point)
	})
}

// repairText writes the best repair, at rank 0, or an alternative to it.
func (s *session) repairText(p *page, rank int, r *relax.Repair) {
	title, standing := "Repair", ", "+s.standing(r)
	if rank > 0 {
		title = "Alternative " + text.Count(rank)
		if r.Optimal {
			standing = ""
		}
	}
	metric := grid.Metric(r.Metric, s.work.Fair(), s.work.Relative())
	if len(r.Moves) == 0 {
		p.paragraph("Nothing needs to move.")
	} else {
		s.movesText(p, fmt.Sprintf("%s: %s = %s over %s%s", title, metric, text.Number(r.Value), text.Counted(len(r.Moves), "move"), standing), r)
		levelsText(p, metric, r.Levels)
		if caution := p.words(s.model).Caution(r); caution != "" && rank == 0 {
			if slices.ContainsFunc(r.Moves, diagnose.MakesNegative) {
				caution += " --preset=protect-nonnegativity forbids that."
			}
			p.paragraph("%s", caution)
		}
	}
	switch mode := s.work.Objective(); {
	case r.Unbounded:
		p.paragraph("The model's objective is unbounded under --objective=%s, so this repair ignores it.", mode)
	case mode != relax.Ignore:
		p.paragraph("The model's objective is then %s.", text.Digits(r.Objective, 10))
		if r.Metric == relax.Max && !s.fair() && rank == 0 && len(r.Moves) > 1 {
			p.paragraph("Under max, any bound moves as far as the worst one if that helps the objective. --fair moves each only as far as it must.")
		}
	}
}

func (s *session) fair() bool { return s.work.Fair() && s.work.Metric() == relax.Max }

func levelsText(p *page, metric string, levels []relax.Level) {
	if len(levels) < 2 {
		return
	}
	p.paragraph("By priority")
	p.table("rrl", []string{"priority", metric, ""}, len(levels), func(i int) []string {
		return []string{strconv.Itoa(levels[i].Priority), text.Number(levels[i].Value), unless(levels[i].Optimal, "not proven least")}
	})
}

// standing says what is proven of a repair.
func (s *session) standing(r *relax.Repair) string {
	switch {
	case r.Optimal && s.work.Objective() == relax.Blend && !r.Unbounded && !s.fair():
		return "the best blend with the objective"
	case r.Optimal && (len(r.Levels) > 1 || s.fair()):
		return "proven best"
	case r.Optimal:
		return "proven cheapest"
	case r.Local:
		return "a local optimum of a nonconvex model; a cheaper one may exist"
	case len(r.Levels) > 1 || s.fair():
		return "not proven best"
	case r.LowerBound > 0:
		return "not proven cheapest; none costs less than " + text.Number(r.LowerBound)
	default:
		return "not proven cheapest"
	}
}

// movesText lists the moves as the model does. If they are too many for that, it
// gives the total of each family where that is shorter, and then the largest moves.
func (s *session) movesText(p *page, heading string, r *relax.Repair) {
	w, moves := p.words(s.model), r.Moves
	var families []explain.Line
	if p.shortens(len(moves)) {
		moves = largestFirst(moves, func(move relax.Move) float64 {
			if s.work.Relative() {
				return move.Share()
			}
			return move.Violation
		})
		families = slices.DeleteFunc(w.Moves(r, 0), func(l explain.Line) bool { return len(l.Members) == 1 })
	}
	weighted := slices.ContainsFunc(moves, func(move relax.Move) bool { return move.Weight != 1 })
	var members []model.Member
	var cells [][]string
	for _, move := range shown(p, moves) {
		sign, weight, defines := "", "", ""
		if move.Violation > 0 {
			sign = "+"
		}
		if weighted {
			weight = "at weight " + text.Number(move.Weight)
		}
		if move.Defines >= 0 {
			defines = "in the definition of " + p.labels().Label(model.ColumnMember(move.Defines, model.Lower))
		}
		line := w.Move(move.Member, move.NewBound)
		members, cells = append(members, move.Member), append(cells, []string{line.Says, line.Amount, sign + text.Number(move.Violation), unless(!s.work.Relative(), percent(move.Share())), weight, defines})
	}
	names, where := p.moveNames(members, cells)
	if len(families) > 0 {
		p.paragraph("%s", heading)
		familiesText(p, families)
		heading = "The largest moves"
	}
	p.paragraph("%s%s", heading, afterComma(where))
	p.table("llrrll", nil, len(moves), func(i int) []string { return append([]string{names[i] + " " + cells[i][0]}, cells[i][1:]...) })
}

func familiesText(p *page, families []explain.Line) {
	names := lists.Map(shown(p, families), func(line explain.Line) string { return line.Name })
	names = p.fit(names, 3*p.width/5)
	p.table("lrr", nil, len(families), func(i int) []string { return []string{names[i], families[i].Says, families[i].Amount} })
}
