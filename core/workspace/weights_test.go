package workspace_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"infeas/core/model"
	"infeas/core/workspace"
)

// afterReading returns the weights of demand and capacity with any warnings, or the error.
func afterReading(t *testing.T, content string) string {
	t.Helper()
	w := workspace.New(plant())
	warnings, err := w.ReadWeights(strings.NewReader(content), "w.csv")
	if err != nil {
		if w.Dirty() {
			t.Errorf("%q changed weights before it failed", content)
		}
		return err.Error()
	}
	return fmt.Sprint(w.Weight(demand), w.Weight(capacity), warnings)
}

func TestWeightsAsSpreadsheetsAndPeopleWriteThem(t *testing.T) {
	utf16 := "\xff\xfe" + strings.Join(strings.Split("name\tweight\r\ndemand\t5\r\ncap*\t2,5\r\n", ""), "\x00") + "\x00"
	for content, want := range map[string]string{
		"name,lower,upper\ndemand,5,\n\"cap[a,1]\",,2.5":                      "5 2.5 []",
		"name,weight\ndemand,5\ncap[a,1],2.5\n":                               "5 2.5 []",
		"\ufeffWeek 12;;\n\nName;Lower;Upper\n;;\ndemand;5,0;\ncap*;;2,5\r\n": "5 2.5 []",
		"sep=;\nNAME ; Weight\n demand\u00a0; 5\ncap*;2.5\n# checked\n":       "5 2.5 []",
		"note,upper,name,lower\n\"two\nlines\",,demand,5\n,\"2,5\",cap*,\n":   "5 2.5 []",
		utf16: "5 2.5 []",
		"name,weight\n*,Never\ngr\xf6\xdfe,3\ndemand,0\n": "0 -1 []",
		"name,weight\ngro\u0308ße,3\ndemand,2\n":          "2 1 []",
		"name,weight\ndemand,1e30\ncap*,inf\n":            "-1 -1 []",
		"name,weight,lower\n*,−1,4\n":                     "4 -1 []",
		"name,weight\n*@upper,1.234\n":                    "1 1.234 []",
		"name;weight\ndemand;1,234\n":                     "1.234 1 []",
		"name;weight\ndemand;1.234\ncap*;2,5\n":           "1234 2.5 []",
		"name;weight\ndemand;1.234,5\ncap*;1 000\n":       "1234.5 1000 []",
		"name,weight\ndemand,\"1,000,000\"\n":             "1e+06 1 []",
		"name,lower,uper\n*,5,2\n":                        `5 1 [w.csv:1: column 3, "uper", is ignored: only name, weight, lower, upper, priority, cap and group are read]`,
		"name,weight\n":                                   "1 1 [w.csv:1: no row below this header sets a weight]",
	} {
		if got := afterReading(t, content); got != want {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
	}
}

func TestAWeightsFileThatIsWrongOrAmbiguousNamesTheCause(t *testing.T) {
	for content, want := range map[string]string{
		"name;weight\ndemand;1.234\n":              `w.csv:2: "1.234" is ambiguous`,
		"name,weight\nx,2\ndemand,\"1,234\"\n":     `w.csv:3: "1,234" is ambiguous`,
		"name,weight\ndemand,2,5\n":                `w.csv:2: "5" stands beyond the header's last column`,
		"name,weight\ndemand;2\n":                  `w.csv:2: "demand;2" is one cell`,
		"name,weight\nx,2\ndemnad,3\n":             `w.csv:3: "demnad" matches nothing; nearest: "demand"`,
		"name,weight\ndemand,NaN\n":                `w.csv:2: "NaN" is no weight`,
		"name;weight\ndemand;1,2,3\n":              `w.csv:2: "1,2,3" is no weight`,
		"name,weight,note\nx,2,\"open\ndemand,3\n": "w.csv:2: a quote opens",
		"name,weight,Weight\n":                     `w.csv:1: two columns are called "weight"`,
		"demand,5\n":                               "w.csv:1: expected a header",
		"PK\x03\x04":                               "w.csv:1: this is a workbook",
	} {
		if got := afterReading(t, content); !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
	}
}

func checkWrittenAndRead(t *testing.T, w *workspace.Workspace) string {
	t.Helper()
	var file strings.Builder
	if err := w.WriteWeights(&file); err != nil {
		t.Fatal(err)
	}
	read := workspace.New(w.Original())
	if _, err := read.ReadWeights(strings.NewReader(file.String()), "w.csv"); err != nil || state(read) != state(w) {
		t.Fatalf("%v; read back as %s from\n%s", err, state(read), file.String())
	}
	return file.String()
}

func TestExportedWeightsReadBackAndHoldNoFormula(t *testing.T) {
	m := &model.Model{}
	for _, name := range []string{
		"a1", "a?", "*", "a*", "=1+1", "-x", "@SUM(A1)", "a;=2", "a\t=2", "x[a,b]", "x(", `say "a"`, "a1@lower", "row:a1", "größe", "007",
	} {
		m.Rows = append(m.Rows, model.Row{Name: name, Lower: 1, Upper: 2})
		m.Columns = append(m.Columns, model.Column{Name: name, Upper: model.Inf})
	}
	w := workspace.New(m)
	for i, k := range m.Members() {
		w.SetWeight(only(k), float64(i-3)*1.111)
	}
	file := checkWrittenAndRead(t, w)
	for _, separator := range ",;\t" {
		reader := csv.NewReader(bytes.NewBufferString(file))
		reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = separator, true, -1
		rows, err := reader.ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows {
			for _, cell := range row {
				if strings.IndexAny(cell, "=+-@") == 0 {
					t.Errorf("split at %q, the cell %q is a formula", separator, cell)
				}
			}
		}
	}
}

func FuzzReadWeights(f *testing.F) {
	f.Add("name,lower,upper\ndemand,5,\n\"cap[a,1]\",,never")
	f.Add("Title;;\nName;Weight\nrow:*@upper;1.234,5\ngr??e;2,5\n")
	f.Fuzz(func(t *testing.T, content string) {
		w := workspace.New(plant())
		if _, err := w.ReadWeights(strings.NewReader(content), "w.csv"); err == nil {
			checkWrittenAndRead(t, w)
		} else if w.Dirty() || !strings.HasPrefix(err.Error(), "w.csv:") {
			t.Errorf("dirty %v after %v", w.Dirty(), err)
		}
	})
}
