package format

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// sniffLength is how much of a file is searched for the marks of another format.
const sniffLength = 16 << 10

func head(source string) string { return source[:min(len(source), sniffLength)] }

// opensWith reports whether the head of the file matches a regular expression.
func opensWith(source, pattern string) bool {
	compiled, known := patterns.Load(pattern)
	if !known {
		compiled, _ = patterns.LoadOrStore(pattern, regexp.MustCompile(pattern))
	}
	return compiled.(*regexp.Regexp).MatchString(head(source))
}

// patterns holds the expressions that have been compiled. Most runs need few, so none is compiled at start-up.
var patterns sync.Map

// sniff tells the format from the first line that is not an MPS comment.
func sniff(source string) (Kind, error) {
	number := 0
	for line := range strings.Lines(source) {
		number++
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '*' {
			continue
		}
		if line[0] == '\\' {
			return LP, nil
		}
		return sniffStatement(source, line, number)
	}
	return 0, emptyFile(max(number, 1))
}

func emptyFile(line int) *Error {
	return errorAt(line, "the file is empty, or holds only comments; expected an MPS, LP or .nl model")
}

func sniffStatement(source, line string, number int) (Kind, error) {
	first := line
	if end := strings.IndexAny(line, " \t:+-[\\"); end >= 0 {
		first = line[:end]
	}
	switch mpsSectionOf(first) {
	case mpsName:
		if !strings.Contains(line, "\t") || strings.Contains(strings.ToUpper(head(source)), "ROWS") { // else a table's first heading
			return MPS, nil
		}
	case mpsSense, mpsObjectiveName, mpsRows:
		return MPS, nil
	}
	switch lpSectionOf(first) {
	case lpMinimize, lpMaximize, lpRows:
		return LP, nil
	}
	if strings.EqualFold(first, "subject") || strings.EqualFold(first, "problem") {
		return LP, nil
	}
	if err := otherContent(source, number); err != nil {
		return 0, err
	}
	if err := otherFormat(source, number, slices.Concat(otherFiles, tables)); err != nil {
		return 0, err
	}
	return 0, errorAt(number, "this is neither MPS nor LP: expected NAME, ROWS, Minimize or Maximize, found %s", quote(line))
}

// otherContent names a solution, or a model in another language. Some of those
// open with a keyword of MPS or LP, and so fail only once they are being read.
func otherContent(source string, line int) *Error {
	if holdsPoint(source) {
		return &Error{Line: line, cause: ErrSolution, Message: "this seems to be a solution, with values for the columns of a model, and not a model"}
	}
	return otherFormat(source, line, otherModels)
}

const exportAdvice = "export the model as MPS or LP"

// lookalike is a kind of file that people mistake for a model file.
type lookalike struct{ pattern, what, advice string }

const (
	orToolsAdvice = `export it with open("model.mps", "w").write(solver.ExportModelAsMpsFormat(False, False))`
	mosekAdvice   = `export it with task.writedata("model.mps"), or convert it with mosek -x -out model.mps FILE`
)

var otherModels = []lookalike{
	{`\A.*:\r?\n(MINIMIZE|MAXIMIZE)\r?\n`, "what PuLP prints for a model, which is not an LP file", `write the file with problem.writeMPS("model.mps") or problem.writeLP("model.lp")`},
	{`\A\s*(#.*\n\s*)*(name: ".*\s*|maximize: \w+\s*|objective_offset: .*\s*)*(variable|constraint) *\{`, "a protobuf model of OR-Tools", orToolsAdvice},
	{`\A\s*(#.*\n\s*)*(name: ".*\s*)?(variables|constraints) *\{`, "a CP-SAT or MathOpt model of OR-Tools", "state it with pywraplp and " + orToolsAdvice},
	{`\A\s*(#.*\n\s*)*\[(comment|hints|variables|objective)\b`, "in MOSEK's OPF format", mosekAdvice},
	{`\A\s*(#.*\n\s*)*Task\b(?s:.*)\n(Objective|Constraints|Variables)`, "in MOSEK's PTF format", mosekAdvice},
	{`\A\s*\{\s*"\$schema"\s*:\s*"[^"]*mosek`, "a MOSEK task", mosekAdvice},
	{`\A\s*(#.*\n\s*)*VER\s+\d`, "in the conic benchmark format", mosekAdvice},
	{`<sbml\b`, "an SBML model", `export it from COBRApy with open("model.lp", "w").write(cobra.io.read_sbml_model(FILE).solver.to_lp())`},
	{`\A\s*\{(?s:.*)"(MathOptFormat|ScalarAffineFunction)`, "a JuMP model in MathOptFormat", `export it with write_to_file(model, "model.mps")`},
	{`\ASTATISTICS\s+Problem name`, "in SCIP's CIP format", `convert it with scip -c "read FILE write problem model.mps quit"`},
	{`\A\d+ \w+ Declarations\s`, "what Pyomo prints for a model", `export it with model.write("model.lp", io_options={"symbolic_solver_labels": True})`},
	{`(?m)^\s*(var|param|set)\s+\w.*;`, "an AMPL, MathProg or Zimpl model", "write it as LP first, as with glpsol --check -m FILE --wlp OUT.lp"},
	{`(?i)\A\s*((/\*(?s:.*?)\*/|//.*)\s*)*(min|max)\w*\s*:[^;]*;`, "in lp_solve's LP dialect, which is not CPLEX LP", "convert it with lp_solve -parse_only FILE -wfmps OUT.mps"},
}

var otherFiles = []lookalike{
	{`\APK\x03\x04(?s:.*)(xl/|Content_Types|spreadsheet)`, "a spreadsheet or another office document", exportAdvice},
	{`\APK\x03\x04`, "a zip archive", "unpack it first"},
	{`\AÐÏ\x11`, "a spreadsheet or another office document", exportAdvice},
	{`\A\(µ/ý`, "compressed with zstd", "unpack it first, or use gzip, bzip2 or xz"},
	{`ustar[ \x00]{2}|ustar\x0000`, "a tar archive", "unpack it first"},
	{`\A%PDF`, "a PDF document", exportAdvice},
	{`\A\{\\rtf`, "a rich text document", "save it as plain text"},
	{`\A[gb]\d+ +\d`, "an AMPL .nl file whose header is damaged", "write it again"},
	{`\x00`, "a binary file", exportAdvice},
	{`\Aversion https://git-lfs`, "a Git LFS pointer", "fetch the file itself with git lfs pull"},
	{`\A\s*<`, "XML or HTML", exportAdvice},
	{`\A\s*[{\[]`, "JSON", exportAdvice},
	{`(?m)^\s*(import \w|from [\w.]+ import |using \w)`, "a program", "run it and " + exportAdvice},
	{`(?im)^\s*(solve\s+\w+\s+(using|min|max)|equations?\s)`, "a GAMS model", exportAdvice + " with GAMS Convert"},
}

var tables = []lookalike{
	{`\A(.*[,;\t].*\n){2}`, "a table, such as a spreadsheet saved as CSV", exportAdvice},
}

// otherFormat returns an error that names the first of the kinds that matches, if any does.
func otherFormat(source string, line int, kinds []lookalike) *Error {
	for _, other := range kinds {
		if opensWith(source, other.pattern) {
			return errorAt(line, "this seems to be %s; %s", other.what, other.advice)
		}
	}
	return nil
}
