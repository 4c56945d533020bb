package model_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"infeas/core/model"
	"infeas/internal/testmodels"
)

func namedModel(rows, columns []string) *model.Model {
	m := &model.Model{}
	for _, name := range rows {
		m.Rows = append(m.Rows, model.Row{Name: name, Upper: model.Inf})
	}
	for _, name := range columns {
		m.Columns = append(m.Columns, model.Column{Name: name, Upper: model.Inf, Integer: name == "trucks"})
	}
	return m
}

// selected lists what a selector picks, and checks that a directory agrees.
func selected(t *testing.T, m *model.Model, text string) string {
	t.Helper()
	selector, err := model.ParseSelector(text)
	if err != nil {
		return err.Error()
	}
	members, err := selector.Match(m)
	if indexed, _ := model.NewDirectory(m).Match(selector); fmt.Sprint(indexed) != fmt.Sprint(members) {
		t.Errorf("%s: the directory selects %v, a scan %v", text, indexed, members)
	}
	if err != nil {
		return err.Error()
	}
	var words []string
	for _, k := range members {
		words = append(words, fmt.Sprintf("%.3s %s %s", k.Kind, m.NameOf(k), k.Side))
	}
	return strings.Join(words, "; ")
}

func TestSelectors(t *testing.T) {
	m := namedModel(
		[]string{"packing", "flow[a,1]", "flow[b,1]", "LO*x", "LO_x", "a@upper", "row:z", "größe"},
		[]string{"packing", "trucks"})
	for text, want := range map[string]string{
		"row:packing":       "row packing lower; row packing upper",
		"packing@upper":     "row packing upper; col packing upper",
		"COL:packing@Lower": "col packing lower",
		"flow[?,1]@lower":   "row flow[a,1] lower; row flow[b,1] lower",
		"gr??e@lower":       "row größe lower",
		"trucks":            "col trucks lower; col trucks upper; col trucks integer",
		"*@integer":         "col trucks integer",
		"LO*x@lower":        "row LO*x lower",
		"LO**x@lower":       "row LO*x lower; row LO_x lower",
		"a@upper":           "row a@upper lower; row a@upper upper",
		"a@upper@lower":     "row a@upper lower",
		"row:row:z@upper":   "row row:z upper",
		"row:":              `selector "row:" has no name; write one, or * for all`,
		"row:paking":        `"row:paking" matches nothing; nearest: "packing", "col:packing"`,
		"row:trucks":        `"row:trucks" matches nothing; nearest: "col:trucks"`,
		"FLOW":              `"FLOW" matches nothing; nearest: "flow[a,1]", "flow[b,1]"`,
		"flwo*":             `"flwo*" matches nothing; nearest: "flow[a,1]", "flow[b,1]", "LO*x"`,
		"packing@integer":   `"packing@integer" matches nothing: "packing" has no integer side`,
	} {
		if got := selected(t, m, text); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestGlobsAgreeWithRegularExpressions(t *testing.T) {
	rng := testmodels.Seeded(1)
	word := func(letters []rune) string {
		picked := make([]rune, 1+rng.IntN(6))
		for i := range picked {
			picked[i] = letters[rng.IntN(len(letters))]
		}
		return string(picked)
	}
	for range 3000 {
		glob, name := word([]rune("aé[*?")), word([]rune("aé["))
		pattern := strings.NewReplacer("[", `\[`, "*", ".*", "?", ".").Replace(glob)
		want := regexp.MustCompile("^" + pattern + "$").MatchString(name)
		if got := strings.HasPrefix(selected(t, namedModel([]string{name}, nil), glob), "row "); got != want {
			t.Fatalf("%s on %s: matched %v, want %v", glob, name, got, want)
		}
	}
}
