package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/text"
)

type iisOptions struct {
	iis.Options
	disjoint, all, byFamily bool
	remedies                bool
	output                  string
}

func (a *app) iisCommand() *cobra.Command {
	o, own := &options{}, &iisOptions{}
	cmd := modelCommand("iis MODEL", "Find a few members that cannot all hold",
		`Find a conflict, or irreducible infeasible subset: members that cannot all
hold, although they can if any one is dropped. A member is one side of a row,
one bound of a column, or a column's integrality. Exit status 1 means that the
model is feasible.`,
		`  infeas iis sample:workshop --remedies
  infeas iis sample:three-errors --disjoint
  infeas iis plan.mps --smallest --time-limit=1m -o conflict.ilp`)
	flags := cmd.Flags()
	flags.BoolVar(&own.Smallest, "smallest", false, "search harder for a small conflict, and try to prove its size least")
	flags.BoolVar(&own.disjoint, "disjoint", false, "find conflicts that share no member, until the rest is feasible")
	flags.BoolVar(&own.all, "all", false, "list every conflict, each as soon as it is found")
	addFlag(cmd, &own.Limit, "limit", fmt.Sprint(iis.DefaultLimit), parseCount, "stop --all or --disjoint after `N` conflicts")
	flags.BoolVar(&own.byFamily, "by-family", false, "find a few families of constraints that cannot all hold")
	flags.BoolVar(&own.Exact, "exact", false, "prove each conflict in rational arithmetic")
	flags.BoolVar(&own.remedies, "remedies", false, "say how far each member alone must move, and whether that cures the model")
	flags.StringVarP(&own.output, "output", "o", "", "write the conflict as a model to `FILE`: .ilp, .lp or .mps")
	o.registerAnalysis(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := cmp.Or(
			exclusive(cmd, "disjoint", "all", "by-family"),
			onlyWith(cmd, own.all || own.disjoint, "--all or --disjoint", "limit"),
			o.checkModelTarget(own.output),
		); err != nil {
			return err
		}
		return a.runOn(cmd.Context(), args[0], o, own.run)
	}
	return cmd
}

func (o *iisOptions) run(ctx context.Context, s *session) exit {
	o.Tolerance = s.tolerance
	if s.work.RelaxOptions().Weights != nil {
		o.Protected = func(k model.Member) bool { return k.Side.IsBound() && s.work.Weight(k) < 0 }
	}
	switch {
	case o.byFamily:
		return o.findFamilies(ctx, s)
	case o.disjoint:
		return o.findSeveral(ctx, s, iis.Disjoint, "The rest of the model is feasible.")
	case o.all:
		return o.findSeveral(ctx, s, iis.All, "There is no other.")
	default:
		return o.findOne(ctx, s)
	}
}

// prepare adds what was asked for besides the conflict itself.
func (o *iisOptions) prepare(ctx context.Context, s *session, c iis.Conflict) shownConflict {
	s.warnOfDefaults(c.Members)
	shown := shownConflict{Conflict: c, model: s.model, soughtLeast: o.Smallest}
	if o.remedies {
		shown.remedies = iis.Remedies(ctx, s.model, c, iis.Options{Tolerance: s.tolerance})
	}
	return shown
}

// write saves the members of the conflicts as one model.
func (o *iisOptions) write(s *session, conflicts []iis.Conflict) {
	if o.output == "" {
		return
	}
	if len(conflicts) == 0 {
		s.warn(o.output + " is not written, as no conflict was found")
		return
	}
	var members []model.Member
	for _, c := range conflicts {
		members = append(members, c.Members...)
	}
	s.writeModel(o.output, text.Counted(len(conflicts), "conflict"), s.model.Subset(members).Model)
}

// finished reports whether every conflict has the proofs that were asked for.
func (o *iisOptions) finished(conflicts []iis.Conflict) bool {
	return !slices.ContainsFunc(conflicts, func(c iis.Conflict) bool {
		return !c.Irreducible || (o.Exact && c.Certificate != nil && !c.Certificate.Exact)
	})
}

func conflictOutcome(v farkas.Verdict, finished bool) exit {
	if v.Status == model.Infeasible && !finished {
		return exitUnfinished
	}
	return outcome(v, model.Infeasible)
}

// reportOne reports a search for one conflict, after whatever the two functions add.
func (o *iisOptions) reportOne(ctx context.Context, s *session, r iis.Result, asJSON func(*jsonWriter), asText func(*page)) farkas.Verdict {
	var shown []shownConflict
	for _, c := range r.Conflicts {
		shown = append(shown, o.prepare(ctx, s, c))
	}
	o.write(s, r.Conflicts)
	v := r.Verdict
	v.Stopped = v.Stopped || r.Stopped || (o.remedies && ctx.Err() != nil)
	s.report(v, func(j *jsonWriter) {
		asJSON(j)
		conflictsJSON(j, shown)
		j.boolean("complete", r.Complete)
	}, func(p *page) {
		asText(p)
		for _, c := range shown {
			c.text(p, "Conflict")
		}
	})
	return v
}

func (o *iisOptions) findOne(ctx context.Context, s *session) exit {
	r := iis.Find(ctx, s.model, o.Options)
	v := o.reportOne(ctx, s, r, func(*jsonWriter) {}, func(*page) {})
	return conflictOutcome(v, len(r.Conflicts) > 0 && o.finished(r.Conflicts))
}

func (o *iisOptions) findFamilies(ctx context.Context, s *session) exit {
	found := iis.ByFamily(ctx, s.model, explain.NewFamilies(s.model).Of, o.Options)
	r := iis.Result{Verdict: found.Verdict, Stopped: found.Stopped, Complete: found.Verdict.Status == model.Feasible}
	if len(found.Conflict.Members) > 0 {
		r.Conflicts = []iis.Conflict{found.Conflict}
	}
	v := o.reportOne(ctx, s, r, func(j *jsonWriter) {
		j.texts("families", found.Families)
		j.boolean("families_irreducible", found.Irreducible)
	}, func(p *page) {
		if len(found.Families) > 0 {
			p.paragraph("%s cannot hold, %s:", text.Counted(len(found.Families), "family"), irreducibility(found.Irreducible))
			p.table("l", nil, len(found.Families), func(i int) []string { return []string{found.Families[i]} })
		}
	})
	return conflictOutcome(v, found.Irreducible)
}

// findSeveral prints each conflict as soon as the search has it.
func (o *iisOptions) findSeveral(ctx context.Context, s *session, search func(context.Context, *model.Model, iis.Options) iis.Result, ifComplete string) exit {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	decided := s.decide(ctx, false)
	v := decided
	var r iis.Result
	run := func(show func(c shownConflict, number int)) {
		count := 0
		o.From, o.Found = &decided, func(c iis.Conflict) {
			count++
			show(o.prepare(ctx, s, c), count)
			if s.app.out.Flush() != nil {
				cancel() // nobody is reading
			}
		}
		r = search(ctx, s.model, o.Options)
		for _, c := range r.Conflicts[count:] { // one that a stop cut short
			o.Found(c)
		}
		v.Stopped = v.Stopped || r.Stopped
		o.write(s, r.Conflicts)
	}
	s.stream(&v, func(j *jsonWriter) {
		j.array("conflicts", func() { run(func(c shownConflict, _ int) { c.json(j) }) })
		j.boolean("complete", r.Complete)
	}, func(p *page) {
		run(func(c shownConflict, number int) { c.text(p, "Conflict "+text.Count(number)) })
		switch found := text.Counted(len(r.Conflicts), "conflict"); {
		case len(r.Conflicts) == 0:
		case r.Complete:
			p.paragraph("Found %s. %s", found, ifComplete)
		case len(r.Conflicts) >= cmp.Or(o.Limit, iis.DefaultLimit):
			p.paragraph("Found %s. There may be more; --limit allows them.", found)
		default:
			p.paragraph("Found %s. There may be more.", found)
		}
	})
	return conflictOutcome(v, r.Complete && o.finished(r.Conflicts))
}
