package relax

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/farkas"
	"infeas/core/lp"
	"infeas/core/model"
)

// Metric says how the moves of a repair add up to its value. With w the
// weight of a member and v the distance that it moves:
type Metric int

// The metrics.
const (
	// Sum is Σ w·v.
	Sum Metric = iota
	// Max is the largest w·v. Among its optima, the least Sum is chosen.
	Max
	// Squared is Σ w·v².
	Squared
	// Count is Σ w over the members that move. Those move by the least Sum.
	Count
)

var metricNames = []string{"sum", "max", "squared", "count"}

// Metrics lists every metric.
func Metrics() []Metric { return []Metric{Sum, Max, Squared, Count} }

// String returns "sum", "max", "squared" or "count".
func (m Metric) String() string { return metricNames[m] }

// degree returns the power of v in the metric.
func (m Metric) degree() float64 { return [...]float64{Sum: 1, Max: 1, Squared: 2, Count: 0}[m] }

// ParseMetric is the inverse of [Metric.String].
func ParseMetric(name string) (Metric, error) {
	place, err := parseChoice("metric", name, metricNames)
	return Metric(place), err
}

// Objective says what part the model's own objective plays in a repair.
type Objective int

// The objective modes.
const (
	// Ignore looks at the metric alone.
	Ignore Objective = iota
	// Then optimises the model's objective among the cheapest repairs.
	Then
	// Blend adds the metric to the objective, or subtracts it when
	// maximising. This is goal programming.
	Blend
)

var objectiveNames = []string{"ignore", "then", "blend"}

// String returns "ignore", "then" or "blend".
func (o Objective) String() string { return objectiveNames[o] }

// ParseObjective is the inverse of [Objective.String].
func ParseObjective(name string) (Objective, error) {
	place, err := parseChoice("objective mode", name, objectiveNames)
	return Objective(place), err
}

func parseChoice(what, name string, names []string) (int, error) {
	place := slices.Index(names, strings.ToLower(strings.TrimSpace(name)))
	if place < 0 {
		return 0, fmt.Errorf("unknown %s %q: choose from %s", what, name, strings.Join(names, ", "))
	}
	return place, nil
}

// Never is the weight of a protected member. Any negative weight means the same.
const Never = -1

// Options describes the repair that is wanted. The zero value asks for the
// least sum at unit weights.
type Options struct {
	Metric    Metric
	Objective Objective
	// Weights holds the cost of moving each bound; nil means 1 everywhere. A
	// negative weight protects the bound. At weight 0 it moves for free, but
	// no further than needed.
	Weights *model.Table
	// Caps holds the furthest that each bound may move; nil and +Inf set no limit.
	Caps *model.Table
	// Priorities holds a whole number for each bound; nil means 0 everywhere. The metric is minimised
	// over the bounds of the highest priority, then over the next with that held, and so on.
	// [Blend] weighs the objective against the lowest priority alone.
	Priorities *model.Table
	// Relative counts each move as its [Move.Share], under every metric. Weights apply on top, and caps stay distances.
	Relative bool
	// Fair, under [Max], goes on to make the second largest w·v least, then the third,
	// and so on, within each priority. The objective comes after that, even under [Blend].
	Fair bool
	// KindOf, if set, names the kind of each bound, such as its family, for [Another].
	KindOf func(model.Member) string
	// Definitions maps an equality row to the column that it defines. It
	// changes how a move of that row is reported, and nothing else.
	Definitions map[int]int
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Verdict, if set, is the verdict on this very model at this tolerance. The
	// model is then not decided again, and the search starts from its ray and basis.
	Verdict *farkas.Verdict
	// Starts are points that are known, such as those of cures. The repair is
	// never dearer than the moves that any of them needs.
	Starts [][]float64
	// Basis, if set, is where the simplex starts in a session that has none. That
	// of a feasible point of a nearby model, such as a cure's, saves most of the work.
	Basis lp.Basis
	// MaxWork ends the search after about this much [lp.Solver.Work], with the
	// best repair so far and a note. That does not count as stopped. 0 means no limit.
	MaxWork int64
	// Improved, if set, receives each better repair or bound that a long
	// search finds. Calls do not overlap, and the receiver may keep the repair.
	Improved func(*Repair)
}

func (o Options) priority(k model.Member) int { return int(entry(o.Priorities, k, 0)) }

func (o Options) fair() bool { return o.Fair && o.Metric == Max }

// resolved returns the options with fairness put before the objective.
func (o Options) resolved() Options {
	if o.fair() && o.Objective == Blend {
		o.Objective = Then
	}
	return o
}

// tieSize returns what a soft's weight is divided by when the least sum breaks a tie. Count alone has left the scale out of it.
func (o Options) tieSize(s *soft) float64 {
	if o.Relative && o.Metric == Count {
		return sizeOf(s.bound)
	}
	return 1
}

// Check reports options that do not fit the model.
func (o Options) Check(m *model.Model) error {
	if o.Metric < Sum || o.Metric > Count {
		return fmt.Errorf("unknown metric %d", int(o.Metric))
	}
	if o.Objective < Ignore || o.Objective > Blend {
		return fmt.Errorf("unknown objective mode %d", int(o.Objective))
	}
	return errors.Join(checkTable(m, o.Weights, "weight"), checkTable(m, o.Caps, "cap"), checkTable(m, o.Priorities, "priority"))
}

func checkTable(m *model.Model, table *model.Table, what string) error {
	if table == nil {
		return nil
	}
	if len(table.Rows) != len(m.Rows) || len(table.Columns) != len(m.Columns) {
		return fmt.Errorf("the %s table is for %d rows and %d columns, but the model has %d and %d",
			what, len(table.Rows), len(table.Columns), len(m.Rows), len(m.Columns))
	}
	number, valid := "number", func(x float64) bool { return !math.IsNaN(x) }
	if what == "priority" {
		number, valid = "whole number", func(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= math.MaxInt32 }
	}
	for kind, pairs := range [...][][2]float64{model.KindRow: table.Rows, model.KindColumn: table.Columns} {
		for index, pair := range pairs {
			if !valid(pair[model.Lower]) || !valid(pair[model.Upper]) {
				k := model.Member{Kind: model.Kind(kind), Index: index}
				return fmt.Errorf("a %s of %s %q is not a %s", what, k.Kind, m.NameOf(k), number)
			}
		}
	}
	return nil
}
