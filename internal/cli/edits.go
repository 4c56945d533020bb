package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// edit is one use of a flag that changes the workspace.
type edit struct {
	flag, value string
	apply       func(e *editor, value string) error
}

// editor applies edits to a workspace.
type editor struct {
	*workspace.Workspace
	point *givenPoint
	// metricGiven says that a flag has chosen the metric.
	metricGiven bool
	input
}

// addEdit adds a flag that queues its uses on a list shared with the other
// edit flags, so that the later one wins whichever flag it is.
func addEdit(cmd *cobra.Command, queue *[]edit, flag string, apply func(*editor, string) error, usage string) {
	cmd.Flags().Var(&flagValue{repeats: true, read: func(value string) error {
		*queue = append(*queue, edit{flag: flag, value: value, apply: apply})
		return nil
	}}, flag, usage)
}

func registerEdits(cmd *cobra.Command, queue *[]edit) {
	add := func(flag string, apply func(*editor, string) error, usage string) {
		addEdit(cmd, queue, flag, apply, usage)
	}
	add("weight", weighing(workspace.Weight), "`SELECTOR=W`: the cost of moving a bound by one unit; negative or never protects it, and *FACTOR multiplies it")
	add("priority", weighing(workspace.Priority), "`SELECTOR=N`: bounds of a higher priority give way last, whatever the weights; 0 by default")
	add("weights", (*editor).readWeights, "settings from a CSV `FILE` with the column name and any of weight, lower, upper, priority, cap and group")
	add("preset", choosing(relax.ParsePreset, (*workspace.Workspace).ApplyPreset), "weights by `NAME`: "+text.List(names(relax.Presets()), "or"))
	add("cap", weighing(workspace.Cap), "`SELECTOR=AMOUNT`: the most that a bound may move, as a distance or a share such as 20%")
	add("group", (*editor).group, "`NAME=SELECTOR`: add these members to a group, which group:NAME then selects")
	add("set", (*editor).whatIf, "`SELECTOR=VALUE`: what if this bound had that value")
	add("term", (*editor).setTerms, "`ROWS|COLUMNS=VALUE`: what if these terms had that coefficient; *FACTOR scales them")
	add("off", (*editor).switchOff, "what if `SELECTOR` were not there")
	add("define", (*editor).define, "`ROW=COLUMN`: report violations of this equality on the column that it defines")
	add("scenario", (*editor).restore, "start from the settings that are pinned as `NAME` in the workspace")
	complete(cmd, "preset", names(relax.Presets())...)
}

// applyAll makes the edits in order, but for those that the others build on. An error names its flag, unless it names a file's line.
func (e *editor) applyAll(edits []edit) error {
	turn := map[string]int{"scenario": -2, "group": -1, "fair": 1}
	for _, one := range slices.SortedStableFunc(slices.Values(edits), func(a, b edit) int { return turn[a.flag] - turn[b.flag] }) {
		e.metricGiven = e.metricGiven || one.flag == "metric"
		if err := one.apply(e, one.value); err != nil && one.flag == "weights" {
			return err
		} else if err != nil {
			return fmt.Errorf("--%s=%s: %w", one.flag, one.value, err)
		}
	}
	return nil
}

// splitAtValue splits SELECTOR=VALUE at the last =, since a name may hold one.
func splitAtValue(argument string) (selector, value string, err error) {
	at := strings.LastIndexByte(argument, '=')
	if at < 0 {
		return "", "", errors.New("expected a selector, then = and a value")
	}
	return argument[:at], argument[at+1:], nil
}

// weighing returns the edit that reads SELECTOR=VALUE for a setting.
func weighing(setting workspace.Setting) func(*editor, string) error {
	return func(e *editor, argument string) error {
		selector, typed, err := splitAtValue(argument)
		if err != nil {
			return err
		}
		return e.Weigh(selector, setting, typed)
	}
}

func (e *editor) group(argument string) error {
	name, selector, found := strings.Cut(argument, "=")
	if !found {
		return errors.New("expected the group's name, then = and a selector")
	}
	return e.AddToGroup(name, selector)
}

func (e *editor) restore(name string) error {
	gone, err := e.Restore(name)
	if len(gone) > 0 {
		e.warnings = append(e.warnings, fmt.Sprintf("scenario %s: gone from the model, so left out: %s", name, text.SomeOf(gone, 5)))
	}
	return err
}

// setFair also chooses the metric max, unless another was asked for.
func (e *editor) setFair(word string) error {
	fair, err := strconv.ParseBool(word)
	switch {
	case err != nil:
		return errors.New("expected true or false")
	case fair && e.metricGiven && e.Metric() != relax.Max:
		return fmt.Errorf("fairness needs --metric=max, not %s", e.Metric())
	case fair:
		e.SetMetric(relax.Max)
	}
	e.SetFair(fair)
	return nil
}

func (e *editor) whatIf(argument string) error {
	selector, typed, err := splitAtValue(argument)
	if err != nil {
		return err
	}
	value, err := workspace.ParseBound(typed)
	if err != nil {
		return err
	}
	members, err := e.Match(selector)
	if err != nil {
		return err
	} else if !members[0].Side.IsBound() || e.Original().GeneralOf(members[0]) != nil {
		return errors.New("only a bound takes a number; --off switches any member off")
	}
	meant, err := e.sidesMeant(members)
	if err != nil {
		return err
	}
	for _, k := range meant {
		if (k.Side == model.Lower && value == model.Inf) || (k.Side == model.Upper && value == -model.Inf) {
			return fmt.Errorf("the %s bound of %q cannot be %s; --off removes a bound", k.Side, e.Original().NameOf(k), text.Number(value))
		}
	}
	e.SetBound(meant, value)
	return nil
}

// sidesMeant settles a selector that names no side: it means the only bound
// that there is, or both sides of an equality.
func (e *editor) sidesMeant(members []model.Member) ([]model.Member, error) {
	var meant []model.Member
	for i := 0; i < len(members); i++ {
		lower, upper := members[i], member.On(members[i], model.Upper)
		if lower.Side != model.Lower || i+1 == len(members) || members[i+1] != upper {
			meant = append(meant, lower)
			continue
		}
		i++
		switch low, high := e.Bound(lower), e.Bound(upper); {
		case low == high:
			meant = append(meant, lower, upper)
		case low > -model.Inf && high == model.Inf:
			meant = append(meant, lower)
		case low == -model.Inf && high < model.Inf:
			meant = append(meant, upper)
		default:
			return nil, fmt.Errorf("%q lies between %g and %g; add @lower or @upper to say which bound", e.Original().NameOf(lower), low, high)
		}
	}
	return meant, nil
}

func (e *editor) setTerms(argument string) error {
	_, err := e.SetTerms(argument)
	return err
}

func (e *editor) switchOff(selector string) error {
	members, err := e.Match(selector)
	if err == nil {
		e.SetOff(members, true)
	}
	return err
}

// choosing returns the edit that reads the name of a choice, and makes that choice.
func choosing[T any](parse func(string) (T, error), choose func(*workspace.Workspace, T)) func(*editor, string) error {
	return func(e *editor, name string) error {
		choice, err := parse(name)
		if err == nil {
			choose(e.Workspace, choice)
		}
		return err
	}
}

func (e *editor) readWeights(path string) error { return e.readTable(path, e.ReadWeights) }

// readTable opens a file for read, and keeps the warnings.
func (e *editor) readTable(path string, read func(r io.Reader, name string) (warnings []string, err error)) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, text.Cause(err))
	}
	defer file.Close()
	warnings, err := read(file, path)
	e.warnings = append(e.warnings, warnings...)
	return err
}

// define marks each selected row as the definition of the one selected column that it holds.
func (e *editor) define(argument string) error {
	rowGlob, columnGlob, err := splitAtValue(argument)
	if err != nil {
		return err
	}
	rows, err := e.Match("row:" + strings.TrimPrefix(rowGlob, "row:") + "@lower")
	if err != nil {
		return err
	}
	columns, err := e.Match("col:" + strings.TrimPrefix(columnGlob, "col:") + "@lower")
	if err != nil {
		return err
	}
	for _, k := range rows {
		row := &e.Original().Rows[k.Index]
		held := lists.Keep(row.Terms, func(t model.Term) bool { return member.Among(columns, model.ColumnMember(t.Col, model.Lower)) })
		if len(held) != 1 {
			return fmt.Errorf("row %q holds %d columns that match %q, and can define only one", row.Name, len(held), columnGlob)
		}
		if err := e.Define(k.Index, held[0].Col); err != nil {
			return err
		}
	}
	return nil
}
