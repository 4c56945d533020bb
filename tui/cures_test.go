package tui

import (
	"context"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/testmodels"
)

// thirds returns a model in which need cannot be met, and whose cures have no short decimal form.
func thirds(seed int) *model.Model {
	rng := testmodels.Seeded(seed)
	size := []float64{1e-3, 1, 1e5, 1e9}[seed%4]
	m := &model.Model{Rows: []model.Row{{Name: "need", Upper: model.Inf}}}
	for j, name := range []string{"x", "y"} {
		coef, most := float64(3+4*rng.IntN(5)), size*rng.Float64()
		m.Columns = append(m.Columns, model.Column{Name: name, Upper: most})
		m.Rows[0].Terms = append(m.Rows[0].Terms, model.Term{Col: j, Coef: coef})
		m.Rows[0].Lower += coef * most
	}
	m.Rows[0].Lower += max(size*[]float64{1e-5, 1, 1e3}[seed%3]*(1+rng.Float64()), 1e-4)
	return m
}

func TestEachCureOnScreenWorksAsPrinted(t *testing.T) {
	printed := map[string]*regexp.Regexp{"1": regexp.MustCompile(`→ (\S+)`), "3": regexp.MustCompile(`✓ (\S+)$`)}
	for seed := range 24 {
		m := thirds(seed)
		u := starts(t, Config{Source: "thirds", Load: func(context.Context, string) (Loaded, error) {
			return Loaded{Work: workspace.New(m)}, nil
		}}).waits()
		for screen, cure := range printed {
			cures := 0
			for range u.hurries(screen, "g").app.moving().Count {
				chosen, match := u.app.session.screen().selection(), cure.FindStringSubmatch(u.cursorLine())
				if match != nil && chosen.single() {
					bound, err := strconv.ParseFloat(strings.TrimRight(match[1], ".,"), 64)
					cured := m.Clone()
					cured.SetBound(chosen.owners[0], bound)
					if cures++; err != nil || farkas.Decide(t.Context(), cured, farkas.Options{}).Status != model.Feasible {
						t.Fatalf("%s is no cure on:\n%s", match[1], u.screen())
					}
				}
				u.hurries("j")
			}
			if cures < 3 {
				t.Fatalf("only %d cures are on:\n%s", cures, u.screen())
			}
		}
	}
}
