package workspace_test

import (
	"strings"
	"testing"

	"infeas/core/explain"
	"infeas/core/model"
	"infeas/core/workspace"
)

func linked() *model.Model {
	m := &model.Model{}
	for _, name := range []string{"make[1]", "make[2]", "on[1]", "on[2]", "b|c", "c", "k=1"} {
		m.Columns = append(m.Columns, model.Column{Name: name, Upper: model.Inf})
	}
	row := func(name string, terms ...model.Term) {
		m.Rows = append(m.Rows, model.Row{Name: name, Lower: -model.Inf, Terms: terms})
	}
	row("link[1]", model.Term{Col: 0, Coef: 1}, model.Term{Col: 2, Coef: -10})
	row("link[2]", model.Term{Col: 1, Coef: 1}, model.Term{Col: 3, Coef: -20})
	row("a")
	row("a|b")
	m.Rows = append(m.Rows, model.GeneralRow("peak", &model.General{Relation: model.GeneralMax, Result: 5, Args: []int{0, 1}}))
	return m
}

func linearRows(m *model.Model) string {
	var rows []string
	for i := range 4 {
		rows = append(rows, explain.Expression(m, &m.Rows[i], 0))
	}
	return strings.Join(rows, "; ")
}

func TestTermsAreSetScaledAndAdded(t *testing.T) {
	for typed, want := range map[string]string{
		"link|on=-99":            "make[1] - 99 on[1]; make[2] - 99 on[2]; 0; 0",
		"row:link*|col:on*=*2.5": "make[1] - 25 on[1]; make[2] - 50 on[2]; 0; 0",
		"link[2]|*=*-1":          "make[1] - 10 on[1]; -make[2] + 20 on[2]; 0; 0",
		"link[1]|on[1]=0":        "make[1]; make[2] - 20 on[2]; 0; 0",
		"link[1]|on[2]=3":        "make[1] - 10 on[1] + 3 on[2]; make[2] - 20 on[2]; 0; 0",
		"a|make=1":               "make[1] - 10 on[1]; make[2] - 20 on[2]; make[1] + make[2]; 0",
		"link|k=1=2":             "make[1] - 10 on[1] + 2 k=1; make[2] - 20 on[2] + 2 k=1; 0; 0",
		"a|b|b|c=4":              "make[1] - 10 on[1]; make[2] - 20 on[2]; 0; 4 b|c",
		"a?b|c=4":                "make[1] - 10 on[1]; make[2] - 20 on[2]; 0; 4 c",
	} {
		w := workspace.New(linked())
		if _, err := w.SetTerms(typed); err != nil || linearRows(w.Model()) != want {
			t.Errorf("%s gives %s, %v", typed, linearRows(w.Model()), err)
		}
		path := fileWith(t, "")
		if err := w.Save(path, true); err != nil {
			t.Fatal(err)
		}
		if loaded, _, err := workspace.Load(path, linked()); err != nil || linearRows(loaded.Model()) != want {
			t.Errorf("%s is not saved: %v", typed, err)
		}
		if w.Undo(); w.Model() != w.Original() {
			t.Errorf("one undo of %s leaves %s", typed, linearRows(w.Model()))
		}
	}
}

func TestAFactorScalesTheEditedTerm(t *testing.T) {
	w := workspace.New(linked())
	for _, typed := range []string{"link|on=-3", "link|on=*2"} {
		if count, err := w.SetTerms(typed); count != 2 || err != nil {
			t.Fatal(count, err)
		}
	}
	if got := linearRows(w.Model()); got != "make[1] - 6 on[1]; make[2] - 6 on[2]; 0; 0" {
		t.Error(got)
	}
}

func TestBadTermsChangeNothing(t *testing.T) {
	for typed, want := range map[string]string{
		"link|on":        "then = and a value",
		"link=3":         "then | and a selector of columns",
		"|on=3":          "a side of the bar is empty",
		"link|on=inf":    `"inf" is no coefficient`,
		"link|on=*":      `"*" is no coefficient`,
		"link|on=nan":    `"nan" is no coefficient`,
		"link|on=*9e18":  "the coefficient of on[2] in link[2] would be -1.8e+20",
		"lnk|on=3":       `"row:lnk"`,
		"a|b|off=3":      `"col:off"`,
		"a|b|c=1":        `"a" with "b|c" or "a|b" with "c"`,
		"a|make=*2":      "nothing to scale",
		"a*|make=1":      "name one row or one column",
		"peak|make[1]=1": "general constraint",
	} {
		w := workspace.New(linked())
		if _, err := w.SetTerms(typed); err == nil || !strings.Contains(err.Error(), want) || w.Dirty() {
			t.Errorf("%s gives %v", typed, err)
		}
	}
}
