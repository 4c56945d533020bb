package tui

import (
	"testing"

	samples "infeas/sample-models"
)

// lessons shows, for each sample, what the picker says that it teaches.
var lessons = map[string]func(*user){
	"workshop": func(u *user) {
		u.sees("sum = 42.5").presses("2").movesTo("packing").presses("+", "+", "+").sees("[sum 110]")
	},
	"diet": func(u *user) {
		u.presses("6").sees("◆Σ protein", "◆Σ energy", "◆Σ budget", "● (3, 4)").seesNo("◆Σ fibre", "◆Σ salt")
		for _, row := range []string{"protein", "energy", "budget"} {
			u.movesTo("Σ " + row).presses("x").sees("✓ FEASIBLE").presses("u")
		}
	},
	"shortage": func(u *user) {
		u.sees("5 rows", "short by 20").seesNo("Likely cause").presses("4").sees("The sum of 5 members is 0 ≥ 20")
	},
	"island": func(u *user) { u.sees("demand(yew) has no terms") },
	"typo":   func(u *user) { u.sees("Likely cause", "demand(fir) has the lower bound 5000") },
	"three-errors": func(u *user) {
		u.resizes(120, 40).sees("order(wed)", "ovens(fri)", "staff(mon)").seesNo("makes the whole model feasible").presses("3").sees("Conflict 1 of 3")
	},
	"heating": func(u *user) {
		u.sees("heat_pump_output_limit[harbour_side,", "multiplied by 1,000", "5 conflicts of one pattern").
			presses("7").sees("2030-01-15", "17:00").presses("1", "t").sees("✓ FEASIBLE")
	},
	"battery": func(u *user) {
		u.resizes(100, 50).sees("Look here first", "all flows move its stock the same way").presses("c").sees("with the other sign").presses("t").sees("✓ FEASIBLE")
	},
	"meeting": func(u *user) {
		u.presses("6").sees("hour = 10").presses("m").sees("hour = 13").presses("m").sees("hour = 12").presses("m").sees("hour = 9").
			presses("2", "v").sees("value 14 4 56 3", "wish(e) ≥ 17 -7 -4 -5 -8")
	},
	"crates": func(u *user) {
		u.sees("✗ INFEASIBLE").presses("2").sees("[sum 1]").presses("3").sees("small integer", "large integer").
			presses("4").sees("No Farkas ray exists", "✗ must be integer").presses("6").sees("○ a fractional point", "+")
	},
	"goals": func(u *user) {
		u.presses("2", "o").sees("[sum 2]", "objective then 21").presses("o").sees("[sum 4]", "objective blend 27").movesTo("hours").isOn("+4")
	},
	"borderline": func(u *user) {
		u.sees("✗ INFEASIBLE · borderline", "solvers disagree").presses("4").sees("0 ≥ 2e-07", "checked in exact fractions")
	},
	"radio": func(u *user) {
		u.presses("G").sees("road ≥ 35 → 25").presses("4").movesTo("tangent").sees("a tangent of range").presses("6").sees("● (3, 4)")
	},
	"harvest": func(u *user) {
		u.sees("✗ INFEASIBLE", "log(fertiliser)", "→ 6.09").presses("6").sees("growth◆", "profit◆")
	},
	"tariff": func(u *user) {
		u.sees("FEASIBLE · unbounded").presses("4").sees("A ray of 2 columns", "1 bound in the way", "would run into").
			presses("right").sees("nothing in the way", "repeated for ever").presses("1", "t").seesNo("unbounded")
	},
	"twelfths": func(u *user) { u.sees("✗ INFEASIBLE", "digits") },
	"ovens":    func(u *user) { u.sees("✓ FEASIBLE", "Solvers may disagree", "big M") },
	"garden": func(u *user) {
		u.sees("✓ FEASIBLE", "maximum of its objective is 20", "peas = 4, leeks = 4").
			presses("5").movesTo("leek_order").presses("b").answers("7").sees("✗ INFEASIBLE")
	},
}

func TestEachSampleTeachesItsLesson(t *testing.T) {
	for _, sample := range samples.All() {
		t.Run(sample.Name, func(t *testing.T) {
			lesson, ok := lessons[sample.Name]
			if !ok {
				t.Fatal("the sample has no test of its lesson")
			}
			u := opens(t, "").sees(sample.Lesson).movesTo(sample.Lesson).presses("enter").sees(samples.Prefix + sample.Name)
			lesson(u.seesNo("warning"))
		})
	}
}
