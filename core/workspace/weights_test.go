package workspace_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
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
	for _, write := range []func(io.Writer) error{w.WriteRules, w.WriteWeights} {
		file.Reset()
		must(t, write(&file))
		read := workspace.New(w.Original())
		if _, err := read.ReadWeights(strings.NewReader(file.String()), "w.csv"); err != nil || state(read) != state(w) {
			t.Fatalf("%v; read back as\n%s, not\n%s, from\n%s", err, state(read), state(w), file.String())
		}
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
	f.Add("name,weight,priority,cap,group\ndem*,*2,3,20%,a\ngroup:a@lower,5,,2 units,\npreset:relative,on")
	f.Fuzz(func(t *testing.T, content string) {
		w := workspace.New(plant())
		if _, err := w.ReadWeights(strings.NewReader(content), "w.csv"); err == nil {
			checkWrittenAndRead(t, w)
		} else if w.Dirty() || !strings.HasPrefix(err.Error(), "w.csv:") {
			t.Errorf("dirty %v after %v", w.Dirty(), err)
		}
	})
}

func TestPrioritiesAndPercentagesAreNeverSilentlyMisread(t *testing.T) {
	for content, want := range map[string]string{
		"name,priority,cap\ndemand,3,20%":                    "1 2 3 []",
		"\ufeffName;Priority;Cap\r\ndemand;3,00;20,00 %\r\n": "1 2 3 []",
		"name,priority,cap\ndemand,3.0,20\u00a0%":            "1 2 3 []",
		"name\tcap\tpriority\ndem*\t12,5% of bound\t−2":      "1 1.25 -2 []",
		"name,cap\ndemand,0.2 units":                         "1 0.2 0 []",
		"name,cap,weight\ndemand,0,*2.5":                     "2.5 0 0 []",
		"name;weight;cap\ndemand;1,234;2.5 units":            "1.234 2.5 0 []",
		"name,weight,group\ngroup:a b,4,\ndem*,,a b":         "4 +Inf 0 []",
		"name,weight\npreset:relative,on":                    "0.1 +Inf 0 []",
		"name,weight\ndemand,45413":                          `45413 +Inf 0 [w.csv:1: a weight may be a date`,
		"name,cap\ndemand,1.5":                               `1 1.5 0 [w.csv:1: a cap with no unit is read as a distance: "1.5" on line 2`,
		"name,priority,cap %\ndemand,1,20%":                  `1 +Inf 1 [w.csv:1: column 3, "cap %", is ignored`,
		"name,cap\ndemand,0.2":                               `w.csv:2: the cap "0.2" may be a percentage that a spreadsheet saved as a fraction; write "20% of bound" or "0.2 units"`,
		"name;cap\ndemand;2,00E-01":                          `w.csv:2: the cap "2,00E-01" may be a percentage`,
		"name,cap\ndemand,\"12,500%\"":                       `w.csv:2: "12,500" is ambiguous`,
		"name,cap\ndemand,12,5%":                             `w.csv:2: "5%" stands beyond`,
		"name,cap\ndemand,0.2 of bound":                      `w.csv:2: "0.2 of bound" is no cap`,
		"name,cap\ndemand,-20%":                              `w.csv:2: "-20%" is no cap`,
		"name,cap\ndemand,01-May":                            `w.csv:2: "01-May" is no cap`,
		"name,cap\ndemand;20%":                               `w.csv:2: "demand;20%" is one cell`,
		"name,weight\ndemand,20%":                            `w.csv:2: "20%" is no weight`,
		"name;priority\ndemand;3,000":                        `w.csv:2: "3,000" is ambiguous`,
		"name;priority\ndemand;2,5":                          `w.csv:2: "2,5" is no priority`,
		"name,priority\ndemand,300%":                         `w.csv:2: "300%" is no priority`,
		"name,priority\ndemand,45413":                        `w.csv:2: "45413" is no priority`,
		"name;priority\ndemand;03.01.1900":                   `w.csv:2: "03.01.1900" is no priority`,
		"name,priority,group\ndem*,,a\ndemand,high,":         `w.csv:3: "high" is no priority`,
		"name,weight\npreset:relative,0":                     `w.csv:2: preset:relative takes the weight on`,
	} {
		w := workspace.New(plant())
		warnings, err := w.ReadWeights(strings.NewReader(content), "w.csv")
		got := fmt.Sprint(settingsOf(t, w, "demand"), " ", warnings)
		if err != nil && !w.Dirty() && w.Groups() == nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
	}
}

func TestEveryWeighingReadsBackFromBothTables(t *testing.T) {
	w := workspace.New(plant())
	for seed := range 300 {
		weighAtRandom(w, seed)
		checkWrittenAndRead(t, w)
	}
}
