// Package samples holds the small teaching models that are built into the
// binary. Each has one lesson.
package samples

import (
	"bytes"
	"embed"
	"fmt"
	"io"
	"strings"

	"infeas/internal/lists"
)

// Prefix marks the name of a sample where a file name is expected, as in "sample:workshop".
const Prefix = "sample:"

//go:embed *.lp *.sol
var files embed.FS

// Sample is a model in LP format and what it teaches.
type Sample struct {
	Name, Lesson string
}

// All lists the samples, in a good order to meet them.
func All() []Sample {
	return []Sample{
		{"workshop", "Start here: one conflict, and weights that steer its repair"},
		{"diet", "Any two of three rows can be met: see it in the Picture"},
		{"shortage", "Demand above supply: no row is wrong, but their sum is"},
		{"island", "A town with no roads: one empty row is a whole conflict"},
		{"typo", "One number is far out of line, and is the first suspect"},
		{"three-errors", "Three separate conflicts, all found in one run"},
		{"heating", "Long generated names, a wrong unit, and a map of when it bites"},
		{"battery", "A wrong sign in a formula: every flow goes the same way"},
		{"meeting", "Four metrics, four repairs: median, midrange, mean and mode"},
		{"crates", "Feasible in fractions, infeasible in whole numbers"},
		{"goals", "Goal programming: profit pays for overtime under blend"},
		{"borderline", "Infeasible by less than the tolerance: solvers disagree"},
		{"radio", "A disc misses a half-plane, and a tangent proves it"},
		{"harvest", "A logarithm never reaches a line: a nonlinear row and its curve"},
		{"tariff", "Unbounded: two columns run away together, and one price is why"},
		{"twelfths", "Infeasible only through digits lost when the file was written"},
		{"ovens", "A big M that leaks, and a plan that only seems to fit"},
		{"garden", "A feasible model: edit a bound and watch it break"},
	}
}

// Open returns the text of the sample with this name, given without [Prefix].
func Open(name string) (io.Reader, error) {
	content, err := files.ReadFile(name + ".lp")
	if err != nil {
		names := lists.Map(All(), func(sample Sample) string { return sample.Name })
		return nil, fmt.Errorf("no sample is called %q; the samples are %s", name, strings.Join(names, ", "))
	}
	return bytes.NewReader(content), nil
}

// OpenPoint returns the plan that comes with the sample of this name, as a solution file.
func OpenPoint(name string) (io.Reader, error) {
	content, err := files.ReadFile(name + ".sol")
	if err != nil {
		return nil, fmt.Errorf("no sample called %q comes with a plan; ovens does", name)
	}
	return bytes.NewReader(content), nil
}
