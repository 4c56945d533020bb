package format

import (
	"regexp"
	"slices"
	"strings"
)

// sniffLength is how much of a file is searched for the marks of another format.
const sniffLength = 16 << 10

func head(source string) string { return source[:min(len(source), sniffLength)] }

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
	return errorAt(line, "the file is empty, or holds only comments; expected an MPS or LP model")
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
	if err := otherFormat(source, number, slices.Concat(otherFiles, modellingLanguages, tables)); err != nil {
		return 0, err
	}
	return 0, errorAt(number, "this is neither MPS nor LP: expected NAME, ROWS, Minimize or Maximize, found %s", quote(line))
}

const exportAdvice = "export the model as MPS or LP"

// lookalike is a kind of file that people mistake for a model file.
type lookalike struct{ pattern, what, advice string }

var otherFiles = []lookalike{
	{`\APK\x03\x04(?s:.*)(xl/|Content_Types|spreadsheet)`, "a spreadsheet or another office document", exportAdvice},
	{`\APK\x03\x04`, "a zip archive", "unpack it first"},
	{`\AÐÏ\x11`, "a spreadsheet or another office document", exportAdvice},
	{`\A\(µ/ý`, "compressed with zstd", "unpack it first, or use gzip, bzip2 or xz"},
	{`ustar[ \x00]{2}|ustar\x0000`, "a tar archive", "unpack it first"},
	{`\A%PDF`, "a PDF document", exportAdvice},
	{`\A\{\\rtf`, "a rich text document", "save it as plain text"},
	{`\A[gb]\d+ +\d`, "an AMPL .nl file", exportAdvice},
	{`\x00`, "a binary file", exportAdvice},
	{`\Aversion https://git-lfs`, "a Git LFS pointer", "fetch the file itself with git lfs pull"},
	{`\A\s*<`, "XML or HTML", exportAdvice},
	{`\A\s*[{\[]`, "JSON", exportAdvice},
	{`(?m)^\s*(import \w|from [\w.]+ import |using \w)`, "a program", "run it and " + exportAdvice},
	{`(?im)^\s*(solve\s+\w+\s+(using|min|max)|equations?\s)`, "a GAMS model", exportAdvice + " with GAMS Convert"},
}

var modellingLanguages = []lookalike{
	{`(?m)^\s*(var|param|set)\s+\w.*;`, "an AMPL, MathProg or Zimpl model", "write it as LP first, as with glpsol --check -m FILE --wlp OUT.lp"},
	{`(?i)\A\s*((/\*(?s:.*?)\*/|//.*)\s*)*(min|max)\w*\s*:[^;]*;`, "in lp_solve's LP dialect, which is not CPLEX LP", "convert it with lp_solve -parse FILE -wfmps OUT.mps"},
}

var tables = []lookalike{
	{`\A(.*[,;\t].*\n){2}`, "a table, such as a spreadsheet saved as CSV", exportAdvice},
}

// otherFormat returns an error that names the first of the kinds that matches, if any does.
func otherFormat(source string, line int, kinds []lookalike) *Error {
	for _, other := range kinds {
		if regexp.MustCompile(other.pattern).MatchString(head(source)) {
			return errorAt(line, "this seems to be %s; %s", other.what, other.advice)
		}
	}
	return nil
}
