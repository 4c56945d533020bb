package cli_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

func TestSmallModelsHaveTheirKnownAnswers(t *testing.T) {
	for _, folder := range []string{"cases", "weighing"} {
		t.Run(folder, func(t *testing.T) { checkCases(t, folder) })
	}
}

func checkCases(t *testing.T, folder string) {
	t.Chdir("testdata/" + folder)
	var cases []struct {
		Why           string
		Run, Mentions []string
		Exit          int
		JSON          map[string]any
	}
	if err := json.Unmarshal([]byte(readFile(t, "cases.json")), &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for _, c := range cases {
		t.Run(c.Why, func(t *testing.T) {
			line := strings.Join(c.Run, " ")
			r := run(t, line+" --json").exits(c.Exit).says(c.Mentions...)
			for path, want := range c.JSON {
				r.has(path, want)
			}
			run(t, line).exits(c.Exit).says(c.Mentions...)
		})
	}
}

func asMPS(t *testing.T, m *model.Model) string {
	t.Helper()
	var file strings.Builder
	if _, err := format.Write(&file, m, format.MPS); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// rescaled multiplies a row by ±10^power, exactly as a file would spell it.
func rescaled(row model.Row, sign float64, power int) model.Row {
	scale := func(value float64) float64 {
		if power < 0 {
			return sign * value / math.Pow10(-power)
		}
		return sign * value * math.Pow10(power)
	}
	row.Terms = slices.Clone(row.Terms)
	for i := range row.Terms {
		row.Terms[i].Coef = scale(row.Terms[i].Coef)
	}
	if row.Lower, row.Upper = scale(row.Lower), scale(row.Upper); sign < 0 {
		row.Lower, row.Upper = row.Upper, row.Lower
	}
	return row
}

func TestReorderingAndRescalingRowsNeverChangesAVerdict(t *testing.T) {
	verdicts := map[int]int{}
	for seed := range 300 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 8, 6)
		for j := range m.Columns {
			if c := &m.Columns[j]; seed%3 == 0 && rng.IntN(2) == 0 {
				c.Integer, c.Lower, c.Upper = true, max(c.Lower, -9), min(c.Upper, 9)
			}
		}
		want := pipe(t, asMPS(t, m), "check -").status
		verdicts[want]++
		rng.Shuffle(len(m.Rows), func(a, b int) { m.Rows[a], m.Rows[b] = m.Rows[b], m.Rows[a] })
		for i, row := range m.Rows {
			m.Rows[i] = rescaled(row, float64(1-2*rng.IntN(2)), rng.IntN(8)-3)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			status := []string{"feasible", "infeasible", "", "undecided"}[want]
			for _, command := range []string{"check", "iis", "relax"} {
				pipe(t, asMPS(t, m), command+" - --json").has("status", status)
			}
		})
	}
	if len(verdicts) != 2 || verdicts[0] < 50 || verdicts[1] < 50 {
		t.Errorf("want many feasible and many infeasible models, and no other; got exit statuses %v", verdicts)
	}
}
