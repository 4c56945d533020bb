package cli

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

type relaxOptions struct {
	output, elastic string
	names           relax.Names
	alternatives    int
	plan            planOptions
	pin             string
	compare         bool
}

func (a *app) relaxCommand() *cobra.Command {
	o, own := &options{}, &relaxOptions{}
	cmd := modelCommand("relax MODEL", "Find the cheapest way to move bounds so that a model is feasible",
		`Find the cheapest repair: move bounds of rows and columns, each at its weight,
until the model is feasible. Exit status 1 means that protected members or caps
rule out every repair; their conflict is shown.`,
		`  infeas relax sample:workshop
  infeas relax sample:workshop --weight='col:*=never' --metric=max
  infeas relax sample:workshop --weight=packing=5 --alternatives=2
  infeas relax sample:workshop --priority=packing=1 --scale=relative --fair --compare
  infeas relax plan.mps --weights=penalties.csv --objective=then -o repaired.mps`)
	o.registerMode(cmd)
	flags := cmd.Flags()
	addFlag(cmd, &own.alternatives, "alternatives", "", parseCount, "also find the `N` next best repairs that spare other families")
	flags.BoolVar(&own.compare, "compare", false, "sum the repair up by family, beside those that are pinned in the workspace")
	flags.StringVar(&own.pin, "pin", "", "keep the repair and its settings as the scenario `NAME`, in the file of --save-workspace")
	addEdit(cmd, &o.edits, "unpin", func(e *editor, name string) error { return e.Unpin(name) }, "forget the scenario `NAME`")
	flags.StringVarP(&own.output, "output", "o", "", "write the repaired model to `FILE`: .lp or .mps")
	flags.StringVar(&own.elastic, "write-elastic", "", "write the feasibility problem to `FILE`, and do not solve it")
	flags.Var(&flagValue{repeats: true, read: own.setName}, "elastic-name",
		"`PART=TEXT`: name a part of the feasibility problem: "+text.List(slices.Sorted(maps.Keys(own.nameParts())), "or"))
	own.plan.register(cmd)
	o.registerAnalysis(cmd)
	return a.bind(cmd, o, own.run, func() error {
		return cmp.Or(
			exclusive(cmd, "write-elastic", "output"), exclusive(cmd, "write-elastic", "alternatives"),
			onlyWith(cmd, own.elastic != "", "--write-elastic", "elastic-name"),
			exclusive(cmd, "write-elastic", "pin"), exclusive(cmd, "write-elastic", "compare"),
			onlyWith(cmd, o.saveWorkspace != "", "--save-workspace", "pin"),
			o.checkModelTarget(cmp.Or(own.output, own.elastic)), own.plan.check(cmd, o),
		)
	})
}

func (o *relaxOptions) nameParts() map[string]*string {
	n := &o.names
	return map[string]*string{
		"title": &n.Title, "lower": &n.Lower, "upper": &n.Upper, "bound-row": &n.BoundRow, "total": &n.Total,
		"total-row": &n.TotalRow, "maximum": &n.Maximum, "limit": &n.Limit, "switch": &n.Switch,
	}
}

func (o *relaxOptions) setName(argument string) error {
	part, name, _ := strings.Cut(argument, "=")
	target := o.nameParts()[part]
	if target == nil || name == "" {
		return fmt.Errorf("expected PART=TEXT, where PART is %s", text.List(slices.Sorted(maps.Keys(o.nameParts())), "or"))
	}
	*target = name
	return nil
}

// repairOptions returns the repair that the workspace and the flags ask for.
func (s *session) repairOptions() relax.Options {
	asked := s.work.RelaxOptions()
	asked.Tolerance = s.tolerance
	return asked
}

func (o *relaxOptions) run(ctx context.Context, s *session) exit {
	asked := s.repairOptions()
	if o.elastic != "" {
		return o.writeElastic(s, asked)
	}
	s.mentionWorkspace()
	r := relax.Solve(ctx, s.model, asked)
	o.write(s, r.Repair)
	defer o.keep(s, r.Repair)
	if o.plan.html {
		return s.repairPage(ctx, r)
	}
	v := s.verdictBehind(ctx, r)
	if r.Repair == nil {
		return s.reportNoRepair(v, r)
	}
	others := o.findAlternatives(ctx, s, r.Repair, &v)
	ray := diagnose.RepairRay(ctx, r, s.tolerance)
	s.report(v, func(j *jsonWriter) {
		s.repairJSON(j, "repair", r.Repair)
		s.rayJSON(j, ray)
		if rulesJSON(j, s.work.Rules()); o.compare {
			summaryJSON(j, s.work.Summary(r.Repair))
		}
		if o.alternatives > 0 {
			j.array("alternatives", func() {
				for _, other := range others {
					s.repairJSON(j, "", other.Repair)
				}
			})
		}
	}, func(p *page) {
		if s.workspace != "" || slices.ContainsFunc(s.edits, func(e edit) bool { return e.flag == "weights" }) {
			rulesText(p, s.work.Rules())
		}
		s.repairText(p, 0, r.Repair)
		for at, other := range others {
			if s.repairText(p, at+1, other.Repair); other.Note != "" {
				p.paragraph("%s", other.Note)
			}
		}
		if o.compare {
			summaryText(p, s.work.Summary(r.Repair))
		}
		o.plan.text(s, p, r.Repair)
		if ray != nil {
			s.rayText(p, ray, true)
		}
		if len(others) < o.alternatives && !v.Stopped {
			p.paragraph("No other repair was found.")
		}
	})
	if v.Stopped {
		return exitUnfinished
	}
	return exitYes
}

// findAlternatives returns as many next best repairs as were asked for and found. It marks the verdict if the search is stopped.
func (o *relaxOptions) findAlternatives(ctx context.Context, s *session, best *relax.Repair, v *farkas.Verdict) (found []relax.Result) {
	asked, seen := s.repairOptions(), []*relax.Repair{best}
	for len(found) < o.alternatives && !v.Stopped {
		asked.KindOf = s.work.KindOf()
		next := relax.Another(ctx, s.model, asked, seen)
		if v.Stopped = next.Stopped; next.Repair == nil {
			break
		}
		found, seen = append(found, next), append(seen, next.Repair)
	}
	return found
}

// verdictBehind returns the verdict that a repair implies. The model is decided
// afresh only where the moves are small enough for it to be borderline, or the repair is local.
func (s *session) verdictBehind(ctx context.Context, r relax.Result) farkas.Verdict {
	v := farkas.Verdict{Status: r.Status, Stopped: r.Stopped, Note: r.Note}
	if r.Repair == nil || r.Stopped {
		return v
	}
	near := !s.movesFar(r.Repair) && (s.model.Polyhedral() || r.Status != model.Feasible)
	if near || r.Repair.Local && r.Status == model.Undecided {
		if decided := s.decide(ctx, false); decided.Status != model.Undecided || decided.Local {
			v.Status, v.Borderline, v.Margin, v.Local = decided.Status, decided.Borderline, decided.Margin, decided.Local
		}
	}
	return v
}

// movesFar reports whether the moves add up to more than the tolerance on every row and column.
func (s *session) movesFar(repair *relax.Repair) bool {
	total := lists.Sum(repair.Moves, func(move relax.Move) float64 { return max(move.Violation, -move.Violation) })
	return total > s.tolerance*float64(len(s.model.Rows)+len(s.model.Columns))
}

// write writes the files that were asked for. The repair may be nil.
func (o *relaxOptions) write(s *session, r *relax.Repair) {
	if r == nil {
		for _, path := range lists.Keep([]string{o.output, o.plan.path}, func(path string) bool { return path != "" }) {
			s.warn(path + " is not written, as no repair was found")
		}
		return
	}
	if o.output != "" {
		s.writeModel(o.output, "the repaired model", r.Apply(s.model))
	}
	if o.plan.path != "" {
		s.writePlan(o.plan.path, r)
	}
}

// keep pins the repair, which may be nil, if that was asked for. The workspace has been saved once already.
func (o *relaxOptions) keep(s *session, r *relax.Repair) {
	switch {
	case o.pin == "" || s.failure != nil:
	case r == nil:
		s.app.console.tell(fmt.Sprintf("warning: nothing is pinned as %q, as no repair was found", o.pin))
	default:
		if s.failure = s.work.Pin(o.pin, r); s.failure == nil {
			s.failure = s.work.Save(s.saveWorkspace, true)
		}
	}
}

func (s *session) reportNoRepair(v farkas.Verdict, r relax.Result) exit {
	var conflicts []shownConflict
	if r.Conflict != nil {
		s.warnOfDefaults(r.Conflict.Members)
		conflicts = append(conflicts, shownConflict{Conflict: *r.Conflict, model: r.Widest})
	}
	s.report(v, func(j *jsonWriter) {
		j.null("repair")
		conflictsJSON(j, conflicts)
	}, func(p *page) {
		for _, c := range conflicts {
			c.text(p, "Conflict")
			p.paragraph("Let one of them move. A capped bound is shown moved as far as it may go.")
		}
	})
	if v.Stopped || r.Conflict == nil {
		return exitUnfinished
	}
	return exitNo
}

func (o *relaxOptions) writeElastic(s *session, asked relax.Options) exit {
	problem, err := relax.Elastic(s.model, asked, o.names)
	if err != nil {
		s.failure = err
		return exitBadInput
	}
	if asked.Priorities != nil || asked.Fair && asked.Metric == relax.Max {
		s.warn("priorities and fairness take several solves, and " + o.elastic + " holds only the first")
	}
	return s.writeOnly(o.elastic, "the feasibility problem", problem)
}
