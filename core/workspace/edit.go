package workspace

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/text"
)

// NoColumn is what [Workspace.Define] is given to take a row's definition mark away.
const NoColumn = -1

// infiniteFrom is the size from which a number is infinite, as in a model's file.
const infiniteFrom = 1e20

// SetWeight sets the cost of moving each bound among members. A weight that is
// negative, or 1e20 and above, protects the bound.
func (w *Workspace) SetWeight(members []model.Member, weight float64) {
	w.weighMembers(members, Weight, value{number: plainWeight(weight)})
}

// ScaleWeight multiplies the weight of each bound among members by a positive
// factor. Protected bounds stay protected.
func (w *Workspace) ScaleWeight(members []model.Member, factor float64) {
	w.weighMembers(members, Weight, value{number: factor, times: true})
}

// plainWeight gives every way to say "protected" one value.
func plainWeight(weight float64) float64 {
	if weight >= 0 && weight < infiniteFrom {
		return math.Abs(weight) // never -0
	}
	return relax.Never
}

// SetCap limits how far each bound among members may move. An amount that is
// infinite, or is no distance at all, takes the limit away.
func (w *Workspace) SetCap(members []model.Member, amount float64) {
	if amount < 0 || math.IsNaN(amount) {
		amount = model.Inf
	}
	w.weighMembers(members, Cap, value{number: amount})
}

// SetBound gives each bound among members a what-if value, and switches it on.
// An infinite value leaves the side unbounded, and NaN restores the original.
func (w *Workspace) SetBound(members []model.Member, value float64) {
	w.editBounds("bound", members, func(k model.Member) { w.setBound(k, value) })
}

func (w *Workspace) setBound(k model.Member, value float64) {
	if math.Abs(value) >= infiniteFrom {
		value = [...]float64{model.Lower: -model.Inf, model.Upper: model.Inf}[k.Side]
	}
	// A default of the format that the user types in is their own bound from then on.
	if value == w.original.Bound(k) && !w.isDefault(k) {
		value = blanks[bounds]
	}
	w.set(bounds, k, value)
	w.set(switchedOff, k, 0)
}

func (w *Workspace) isDefault(k model.Member) bool {
	if k.Kind != model.KindColumn {
		return false
	}
	column := &w.original.Columns[k.Index]
	return k.Side == model.Lower && column.DefaultLower || k.Side == model.Upper && column.DefaultUpper
}

// SetOff switches members off, or on again. Members that the model does not have are passed over.
func (w *Workspace) SetOff(members []model.Member, off bool) {
	what := "switching on "
	if off {
		what = "switching off "
	}
	w.Batch(what+w.describe(members), func() {
		for _, k := range members {
			w.set(switchedOff, k, numeric.OneIf[float64](off && (w.original.Has(k) || w.Edited(k))))
		}
	})
}

// Define marks a row as the definition of a column, so that a repair reports
// the row's violation on that column. The row must be an equality that holds the column.
func (w *Workspace) Define(row, column int) error {
	k := model.RowMember(row, model.Lower)
	if column != NoColumn {
		if r := &w.original.Rows[row]; r.Lower != r.Upper && w.Bound(k) != w.Bound(model.RowMember(row, model.Upper)) {
			return fmt.Errorf("row %q cannot define a column: it is not an equality", r.Name)
		}
		if err := w.checkHolds(row, column); err != nil {
			return err
		}
	}
	w.Batch("definition by "+w.describe([]model.Member{k}), func() { w.set(definitions, k, float64(column)) })
	return nil
}

// checkHolds requires the column to be among the row's linear terms.
func (w *Workspace) checkHolds(row, column int) error {
	r := &w.original.Rows[row]
	if !slices.ContainsFunc(r.Terms, func(t model.Term) bool { return t.Col == column }) {
		return fmt.Errorf("row %q cannot define %q: that column is not among its linear terms", r.Name, w.original.Columns[column].Name)
	}
	return nil
}

// SetMetric chooses the metric of the repair.
func (w *Workspace) SetMetric(metric relax.Metric) {
	w.Batch("metric "+metric.String(), func() { w.mode.metric = metric })
}

// SetObjective chooses the part that the model's objective plays in the repair.
func (w *Workspace) SetObjective(objective relax.Objective) {
	w.Batch("objective "+objective.String(), func() { w.mode.objective = objective })
}

// SetRelative chooses whether moves count as shares of their bounds. The weights stay as they are.
func (w *Workspace) SetRelative(relative bool) {
	w.Batch("the scale", func() { w.mode.relative = relative })
}

// SetFair chooses whether the repair is to be fair. That counts only while the metric is [relax.Max].
func (w *Workspace) SetFair(fair bool) {
	w.Batch("fairness", func() { w.mode.fair = fair })
}

// ApplyRepair makes each move of a repair a what-if bound.
func (w *Workspace) ApplyRepair(repair *relax.Repair) {
	w.suggest("applying the repair", func() {
		for _, move := range repair.Moves {
			w.setBound(move.Member, move.NewBound)
		}
	})
}

// editBounds makes one step of a change to each bound among members.
func (w *Workspace) editBounds(what string, members []model.Member, change func(k model.Member)) {
	w.Batch(what+" of "+w.describe(members), func() {
		for _, k := range members {
			if k.Side.IsBound() {
				change(k)
			}
		}
	})
}

// describe names the row, column or set of the members, or counts them if there are several.
func (w *Workspace) describe(members []model.Member) string {
	owners := len(slices.CompactFunc(slices.Clone(members), func(a, b model.Member) bool { return a.Kind == b.Kind && a.Index == b.Index }))
	if owners == 1 {
		return text.Printable(w.original.NameOf(members[0]))
	}
	return fmt.Sprintf("%d names", owners)
}

// ParseWeight reads a weight as a person types it: a number, or "never".
func ParseWeight(typed string) (float64, error) {
	if strings.EqualFold(strings.TrimSpace(typed), "never") {
		return relax.Never, nil
	}
	weight, ok := parseNumber(typed)
	if !ok {
		return 0, fmt.Errorf("%q is no weight; expected a number such as 2.5, or never", typed)
	}
	return plainWeight(weight), nil
}

// ParseCap reads a cap as a person types it: a distance, or "inf" for none.
func ParseCap(typed string) (float64, error) {
	amount, ok := parseNumber(typed)
	if !ok || amount < 0 {
		return 0, fmt.Errorf("%q is no cap; expected a distance of 0 or more, or inf", typed)
	}
	return amount, nil
}

// ParseScale reads "absolute" or "relative", and reports whether it is the latter.
func ParseScale(name string) (relative bool, err error) {
	if word := strings.ToLower(strings.TrimSpace(name)); word == "absolute" || word == "relative" {
		return word == "relative", nil
	}
	return false, fmt.Errorf("unknown scale %q: choose from absolute, relative", name)
}

// ParseBound reads a bound as a person types it. 1e20 or more in size is infinite.
func ParseBound(typed string) (float64, error) {
	value, ok := parseNumber(typed)
	if !ok {
		return 0, fmt.Errorf("%q is no bound; expected a number such as 2.5, inf or -inf", typed)
	}
	if math.Abs(value) >= infiniteFrom {
		return math.Copysign(model.Inf, value), nil
	}
	return value, nil
}

// parseNumber reads a decimal number with a point, or an infinity.
func parseNumber(typed string) (float64, bool) {
	typed = plainSigns.Replace(strings.TrimSpace(typed))
	value, err := strconv.ParseFloat(typed, 64)
	return value, err == nil && !math.IsNaN(value) && !strings.ContainsAny(typed, "xX_")
}

var plainSigns = strings.NewReplacer("−", "-", "–", "-", "∞", "inf")
