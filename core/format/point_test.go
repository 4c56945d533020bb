package format_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/model"
)

var pointModel = &model.Model{
	Columns: []model.Column{{Name: "x"}, {Name: "flow[north,12]"}, {Name: "z"}},
	Rows:    []model.Row{{Name: "cap"}},
}

func readPoint(t *testing.T, name, file string) (*format.Point, error) {
	return format.ReadPoint(t.Context(), strings.NewReader(strings.ReplaceAll(file, "¶", "\n")), name, pointModel, format.Options{})
}

// In these files ¶ stands for a line break. The first twelve are laid out as the solvers themselves write.
var pointFiles = []struct{ name, file, want string }{
	{"f", "Model status¶Optimal¶¶# Primal solution values¶Feasible¶Objective 9¶# Columns 3¶x 1.5¶flow[north,12] 2¶z 0¶# Rows 1¶cap 7¶¶# Dual solution values¶Feasible¶# Columns 3¶x 9", "HiGHS [1.5 2 0] []"},
	{"f", "Model status¶Optimal¶¶# Primal solution values¶Feasible¶Objective 9¶# Columns -2¶x 1.5 0¶z 2 2¶", "HiGHS [1.5 0 2] []"},
	{"f", "Columns¶    Index Status        Lower        Upper       Primal         Dual  Name¶  0  BS  0  inf  1.5  0  x¶  2  -inf  4  3  Integer  z¶Rows¶", "HiGHS [1.5 0 3] []"},
	{"f", "Optimal - objective value 9.00000000¶      0 x   1.5   0¶**    2 z   -1   4¶", "CBC [1.5 0 -1] []"},
	{"f", "Optimal - objective value 9¶ 0 z 7 1¶ 1 cap 7 1¶ 0 x 1.5 0¶", "CBC [1.5 0 0] []"},
	{"f", "Problem:    ¶Rows:       1¶Columns:    3 (1 integer, 0 binary)¶Status:     INTEGER OPTIMAL¶¶   No.   Row name   Activity¶------¶ 1 cap 7¶¶   No. Column name       Activity¶------ ---¶" +
		"     1 x   B   1.5   0¶     2 flow[north,12]¶       NU   2   0   2  < eps¶     3 z   *   1   0¶¶End of output", "GLPK [1.5 2 1] []"},
	{"f", "c Problem:¶c¶s bas 1 3 f f 9¶i 1 l 7 1¶j 1 b 1.5 0¶j 2 u 2 -2¶j 3 l 0 0¶e o f", "GLPK [1.5 2 0] []"},
	{"f", "solution status: optimal solution found¶objective value:  9¶x   3/2 \t(obj:3)¶y  1 \t(obj:0)¶", "SCIP [1.5 0 0] [y]"},
	{"f", "# Solution for model m¶# Objective value = 9¶x 1.5¶z 1e+00¶", "Gurobi [1.5 0 1] []"},
	{"f", "# MIP start¶z 1¶", "Gurobi [NaN NaN 1] []"},
	{"f", `<?xml version = "1.0" encoding="ISO-8859-1"?>¶<CPLEXSolution version="1.2"><header objectiveValue="9"/><linearConstraints><constraint name="z" slack="4"/></linearConstraints>` +
		`<variables><variable name="x" index="0" value="1.5"/></variables></CPLEXSolution>`, "CPLEX [1.5 0 0] []"},
	{"f", "¶Value of objective function: 9¶¶Actual values of the variables:¶x   1.5¶z   1¶¶Actual values of the constraints:¶cap 7", "lp_solve [1.5 0 1] []"},
	{"f", `<CPLEXSolutions><CPLEXSolution><header/><variable name="z" value="1"/></CPLEXSolution><CPLEXSolution><variable name="z" value="0"/></CPLEXSolution></CPLEXSolutions>`, "CPLEX [NaN NaN 1] []"},
	{"f", `<CPLEXSolution><header/><variable index="2" value="4"/><variable index="0" value="3"/></CPLEXSolution>`, "CPLEX [3 NaN 4] []"},
	{"f", `{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "x", "X": "1.5"}, {"VarName": "z", "X": 1}]}`, "Gurobi [1.5 0 1] []"},
	{"f", `{"model": {}, "repair": {"point": {"x": 1.5, "z": null}}}`, "JSON [1.5 NaN NaN] []"},
	{"f.sol", "x 1.234¶z 1¶", "a list of values [1.234 0 1] []"},
	{"f.mst", "x 1.234¶z 1¶", "a list of values [1.234 NaN 1] []"},
	{"f.txt", "x   1.234¶z 1¶", "a table [1.234 NaN 1] []"},
	{"f.csv", "Plan for May¶¶name,lower,value¶y,0,3¶x,0,1.5¶flow[north,12],0,2¶z,0,¶", "a table [1.5 2 NaN] [y]"},
	{"f.csv", "Größe;Menge¶x;1.234,5¶z;1,234¶", "a table [1234.5 NaN 1.234] []"},
	{"f.csv", ",variable,amount¶0,x,1.5¶1,flow(north_12),2¶", "a table [1.5 2 NaN] []"},
	{"f.csv", `x,"flow[north,12]",z¶1.5,2,3¶`, "a table [1.5 2 3] []"},
	{"f.csv", "x\t−1.5¶", "a table [-1.5 NaN NaN] []"},
}

func TestReadPoint(t *testing.T) {
	for _, c := range pointFiles {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			p, err := readPoint(t, c.name, strings.ReplaceAll(c.file, "¶", lineEnd))
			if err != nil {
				t.Errorf("%q: %v", c.file, err)
			} else if got := fmt.Sprint(p.Writer, " ", p.Values, p.Unmatched); got != c.want {
				t.Errorf("%q: got %s, want %s", c.file, got, c.want)
			}
		}
	}
}

var pointFaults = map[string]string{
	"Model status¶Infeasible¶¶# Primal solution values¶None¶":         "f:5: HiGHS found no solution",
	"Model status¶¶# Primal solution values¶Feasible¶# Columns 3¶x 1": "cut short",
	"solution status: infeasible¶no solution available":               "f:2: SCIP found no solution",
	`<CPLEXSolution><variable index="3" value="4"/></CPLEXSolution>`:  `an index below 3, found the index "3"`,
	"s mip 1 4 o 9¶j 1 1":                   "not the model's 3",
	"s mip 1 3 o 9¶j 1 1":                   "cut short",
	"# MIP start¶x 1¶x 2":                   "f:3: \"x\" was given another value on line 2",
	"# MIP start¶x nan":                     "f:2: expected a finite number for \"x\"",
	"# MIP start¶C0 1":                      `no name in this file, such as "C0"`,
	`{"model": {}, "status": "infeasible"}`: "holds no point",
	`{"point": {"x": 1`:                     "cut short",
	`{"z": 1,¶"x": NaN}`:                    "f:2: expected a finite number, or null for a free column; found NaN",
	`{"x": -Infinity}`:                      "found Infinity",
	"name,value¶x,1,5":                      "f:2: \"5\" stands beyond",
	"x,1,5¶z,2":                             "several columns",
	"name;value¶x;1.234":                    "ambiguous",
	"name,value¶x,50%":                      `f:2: expected a finite number for "x", found "50%"`,
	"name,value¶x,1¶z;2":                    "f:3: \"z;2\" is one cell",
	"name,value¶x,\"1¶z,2":                  "f:2: a quote opens",
	"Minimize¶x¶End":                        "this is a model",
	"":                                      "the file is empty",
}

func TestFaultsInPoints(t *testing.T) {
	for file, want := range pointFaults {
		if _, err := readPoint(t, "f", file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func TestASolutionIsNotTakenForAModel(t *testing.T) {
	for _, c := range pointFiles {
		if _, _, err := read(t, strings.ReplaceAll(c.file, "¶", "\n"), format.Options{}); c.name != "f.csv" && !errors.Is(err, format.ErrSolution) {
			t.Errorf("%q: %v", c.file, err)
		}
	}
}

func FuzzPoint(f *testing.F) {
	for _, c := range pointFiles {
		f.Add(c.name, strings.ReplaceAll(c.file, "¶", "\n"))
	}
	for file := range pointFaults {
		f.Add("f", strings.ReplaceAll(file, "¶", "\n"))
	}
	f.Fuzz(func(t *testing.T, name, file string) {
		p, err := format.ReadPoint(t.Context(), strings.NewReader(file), name, pointModel, format.Options{MaxBytes: 1 << 20})
		if checkFault(t, err); err != nil {
			return
		}
		for _, value := range p.Values {
			if math.IsInf(value, 0) || math.IsNaN(value) && p.OmitsZeros {
				t.Fatalf("the values %v", p.Values)
			}
		}
	})
}
