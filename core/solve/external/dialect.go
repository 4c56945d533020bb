package external

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"infeas/core/format"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// dialect is how one solver is told what to do, and how it answers.
type dialect struct {
	name, program string
	// beyondMILP says that it takes indicators, sets, semi-continuity and quadratic terms from our MPS.
	beyondMILP bool
	// command returns the arguments, and the text of settingsFile, for a limit in seconds.
	command func(seconds float64) (args []string, settings string)
	// read takes the answer from the run's folder.
	read func(ctx context.Context, folder string, m *model.Model) (Claim, error)
}

const (
	settingsFile = "settings.txt"
	// CBC's text solution has eight digits, too few for a point to pass its check, and writing
	// it can crash. So the values come from its binary file, and the status from its log.
	cbcValuesFile = "solution.bin"
	gurobiFile    = "solution.json"
)

// dialects lists the solvers, in the order in which they are suggested.
var dialects = []*dialect{
	{
		name: "Gurobi", program: "gurobi_cl", beyondMILP: true, read: readGurobi,
		command: func(seconds float64) ([]string, string) {
			return []string{fmt.Sprint("TimeLimit=", seconds), fmt.Sprint("MIPGap=", numeric.OptimalGap), "IntegralityFocus=1", "NonConvex=2", "ResultFile=" + gurobiFile, modelFile}, ""
		},
	},
	{
		name: "HiGHS", program: "highs", read: readHiGHS,
		command: func(seconds float64) ([]string, string) {
			return []string{"--model_file", modelFile, "--options_file", settingsFile, "--solution_file", solutionFile},
				fmt.Sprintf("time_limit = %g\nmip_rel_gap = %g\nmip_abs_gap = 0\nmip_feasibility_tolerance = %g\n", seconds, numeric.OptimalGap, numeric.SimplexFeasibility)
		},
	},
	{
		name: "SCIP", program: "scip", beyondMILP: true, read: readSCIP,
		command: func(seconds float64) ([]string, string) {
			// Its tolerance is relative, where ours is absolute.
			return []string{"-s", settingsFile, "-c", "read " + modelFile + " optimize write solution " + solutionFile + " quit"},
				fmt.Sprintf("limits/time = %g\nnumerics/feastol = %[2]g\nnumerics/sumepsilon = %[2]g\n", seconds, numeric.SimplexFeasibility)
		},
	},
	{
		name: "CBC", program: "cbc", read: readCBC,
		command: func(seconds float64) ([]string, string) {
			// Its limit is on processor time by default. Its preprocessing is left out, since nothing could check an "infeasible" that rests on it.
			return []string{modelFile, "timeMode", "elapsed", "seconds", fmt.Sprint(seconds), "increment", "0", "preprocess", "off", "solve", "saveSolution", cbcValuesFile}, ""
		},
	},
}

func (d *dialect) refuses(m *model.Model) string {
	beyond := ""
	switch {
	case m.Expr != nil:
		return "a nonlinear objective"
	case m.Polyhedral() && m.Nonzeros() == 0: // CBC gives up on it
		return "a model without coefficients"
	case len(m.Quad) > 0:
		beyond = "a quadratic objective"
	case slices.ContainsFunc(m.Sets, func(s model.Set) bool { return len(s.Terms) > 0 }):
		beyond = "ordered sets"
	case slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Threshold != 0 }):
		beyond = "semi-continuous columns"
	}
	for i := range m.Rows {
		switch row := &m.Rows[i]; row.Class() {
		case model.ClassLinear:
		case model.ClassIndicator, model.ClassQuadratic, model.ClassGeneral:
			// The solvers take an indicator on a linear row and a binary only.
			if row.When != nil && (len(row.Quad) > 0 || !m.Columns[row.When.Col].Binary()) {
				return "such indicator rows"
			}
			beyond = row.Class().String() + " rows"
		case model.ClassNonlinear:
			return "nonlinear rows"
		}
	}
	if d.beyondMILP {
		return ""
	}
	return beyond
}

// wording pairs the start of a solver's status, in lower case, with its meaning.
type wording struct {
	start  string
	status model.Status
}

// readSolution returns a reader of the solution file, which has the status on a line, counted from 0.
// Feasible stands for a limit, after which there may be a point.
func readSolution(line int, prefix string, known ...wording) func(context.Context, string, *model.Model) (Claim, error) {
	return func(ctx context.Context, folder string, m *model.Model) (Claim, error) {
		path := filepath.Join(folder, solutionFile)
		content, err := os.ReadFile(path)
		if err != nil {
			return Claim{}, err
		}
		lines := append(strings.SplitN(string(content), "\n", line+2), make([]string, line)...)
		for _, w := range known {
			if strings.HasPrefix(strings.ToLower(lines[line]), prefix+w.start) {
				return withPoint(ctx, w.status, path, m)
			}
		}
		const longest = 80
		return Claim{}, fmt.Errorf("its status is %.*q", longest, strings.TrimSpace(lines[line]))
	}
}

// withPoint returns the claim, with the point in the file if the status may have one.
func withPoint(ctx context.Context, status model.Status, path string, m *model.Model) (Claim, error) {
	if status != model.Optimal && status != model.Feasible {
		return Claim{Status: status}, nil
	}
	point, err := format.ReadPointFile(ctx, path, m, format.Options{})
	switch {
	case err == nil:
		return Claim{Status: status, Point: point.Values}, nil
	case status == model.Feasible: // the limit came before any point
		return Claim{}, nil
	default:
		return Claim{}, err
	}
}

var readHiGHS = readSolution(1, "", wording{"optimal", model.Optimal}, wording{"infeasible", model.Infeasible},
	wording{"unbounded", model.Unbounded}, wording{"primal infeasible or unbounded", model.Unbounded},
	wording{"time limit", model.Feasible}, wording{"unknown", model.Feasible})

var readSCIP = readSolution(0, "solution status: ", wording{"optimal", model.Optimal}, wording{"infeasible or unbounded", model.Unbounded},
	wording{"infeasible", model.Infeasible}, wording{"unbounded", model.Unbounded}, wording{"time limit", model.Feasible})

// cbcWordings are the starts of the lines with which CBC ends a search, and then a linear solve.
var cbcWordings = []wording{
	{"result - optimal", model.Optimal}, {"result - stopped", model.Feasible},
	{"result - problem proven infeasible", model.Infeasible}, {"result - linear relaxation infeasible", model.Infeasible},
	{"problem is infeasible", model.Infeasible}, {"result - linear relaxation unbounded", model.Unbounded}, {"problem is unbounded", model.Unbounded},
	{"optimal objective", model.Optimal}, {"stopped objective", model.Feasible},
	{"primalinfeasible objective", model.Infeasible}, {"dualinfeasible objective", model.Unbounded},
}

func readCBC(_ context.Context, folder string, m *model.Model) (Claim, error) {
	log := "\n" + strings.ToLower(tail(filepath.Join(folder, logFile)))
	at := slices.IndexFunc(cbcWordings, func(w wording) bool { return strings.Contains(log, "\n"+w.start) })
	if at < 0 {
		return Claim{}, os.ErrNotExist
	}
	status := cbcWordings[at].status
	if status != model.Optimal && status != model.Feasible {
		return Claim{Status: status}, nil
	}
	content, err := os.ReadFile(filepath.Join(folder, cbcValuesFile))
	if err != nil {
		return Claim{}, err
	}
	// The file has two counts and the objective, then the rows' levels and duals, then the columns' values and costs.
	var head struct {
		Rows, Columns uint32
		Objective     float64
	}
	const number = 8 // bytes
	start, err := binary.Decode(content, binary.NativeEndian, &head)
	start += 2 * number * int(head.Rows)
	if err != nil || int(head.Columns) < len(m.Columns) || len(content) != start+2*number*int(head.Columns) {
		return Claim{}, errors.New("its values do not fit the model")
	}
	claim := Claim{Status: status, Point: make([]float64, len(m.Columns))}
	_, err = binary.Decode(content[start:], binary.NativeEndian, claim.Point)
	return claim, err
}

func readGurobi(ctx context.Context, folder string, m *model.Model) (Claim, error) {
	path := filepath.Join(folder, gurobiFile)
	content, err := os.ReadFile(path)
	if err != nil {
		return Claim{}, err
	}
	var solution struct{ SolutionInfo struct{ Status int } }
	if err := json.Unmarshal(content, &solution); err != nil {
		return Claim{}, err
	}
	const optimal, infeasible, infeasibleOrUnbounded, unbounded = 2, 3, 4, 5
	switch solution.SolutionInfo.Status {
	case optimal:
		return withPoint(ctx, model.Optimal, path, m)
	case infeasible:
		return Claim{Status: model.Infeasible}, nil
	case infeasibleOrUnbounded, unbounded:
		return Claim{Status: model.Unbounded}, nil
	default:
		return withPoint(ctx, model.Feasible, path, m)
	}
}
