package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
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
	point    *givenPoint
	warnings []string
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
	add("weight", assigning(workspace.ParseWeight, (*workspace.Workspace).SetWeight), "`SELECTOR=W`: the cost of moving a bound by one unit; negative or never protects it")
	add("weights", (*editor).readWeights, "weights from a CSV `FILE` with the columns name, lower and upper, or name and weight")
	add("preset", choosing(relax.ParsePreset, (*workspace.Workspace).ApplyPreset), "weights by `NAME`: "+text.List(names(relax.Presets()), "or"))
	add("cap", assigning(workspace.ParseCap, (*workspace.Workspace).SetCap), "`SELECTOR=AMOUNT`: the most that a bound may move")
	add("set", (*editor).whatIf, "`SELECTOR=VALUE`: what if this bound had that value")
	add("term", (*editor).setTerms, "`ROWS|COLUMNS=VALUE`: what if these terms had that coefficient; *FACTOR scales them")
	add("off", (*editor).switchOff, "what if `SELECTOR` were not there")
	add("define", (*editor).define, "`ROW=COLUMN`: report violations of this equality on the column that it defines")
	complete(cmd, "preset", names(relax.Presets())...)
}

// applyAll makes the edits in order. An error names its flag, unless it names a file's line.
func (e *editor) applyAll(edits []edit) error {
	for _, one := range edits {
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

// assignment reads SELECTOR=NUMBER, where the selector must reach a bound.
func (e *editor) assignment(argument string, parse func(string) (float64, error)) ([]model.Member, float64, error) {
	selector, typed, err := splitAtValue(argument)
	if err != nil {
		return nil, 0, err
	}
	value, err := parse(typed)
	if err != nil {
		return nil, 0, err
	}
	members, err := e.Match(selector)
	if err == nil && (!members[0].Side.IsBound() || e.Original().GeneralOf(members[0]) != nil) {
		err = errors.New("only a bound takes a number; --off switches any member off")
	}
	return members, value, err
}

// assigning returns the edit that gives a number to the members of an assignment.
func assigning(parse func(string) (float64, error), set func(*workspace.Workspace, []model.Member, float64)) func(*editor, string) error {
	return func(e *editor, argument string) error {
		members, value, err := e.assignment(argument, parse)
		if err == nil {
			set(e.Workspace, members, value)
		}
		return err
	}
}

func (e *editor) whatIf(argument string) error {
	members, value, err := e.assignment(argument, workspace.ParseBound)
	if err != nil {
		return err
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
