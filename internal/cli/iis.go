package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/parallel"
	"infeas/internal/text"
)

type iisOptions struct {
	disjoint, all, byFamily   bool
	smallest, exact, remedies bool
	witnesses                 bool
	limit                     int
	output                    string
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
	flags.BoolVar(&own.smallest, "smallest", false, "search harder for a small conflict, and try to prove its size least")
	flags.BoolVar(&own.disjoint, "disjoint", false, "find conflicts that share no member, until the rest is feasible")
	flags.BoolVar(&own.all, "all", false, "list every conflict, each as soon as it is found")
	addFlag(cmd, &own.limit, "limit", fmt.Sprint(iis.DefaultLimit), parseCount, "stop --all or --disjoint after `N` conflicts")
	flags.BoolVar(&own.byFamily, "by-family", false, "find a few families of constraints, or groups, that cannot all hold")
	flags.BoolVar(&own.exact, "exact", false, "prove each conflict in rational arithmetic")
	flags.BoolVar(&own.remedies, "remedies", false, "say how far each member alone must move, and whether that cures the model")
	flags.BoolVar(&own.witnesses, "witnesses", false, "give for each member a point that meets all the others")
	flags.StringVarP(&own.output, "output", "o", "", "write the conflict as a model to `FILE`: .ilp, .lp or .mps")
	o.registerAnalysis(cmd)
	return a.bind(cmd, o, own.run, func() error {
		return cmp.Or(
			exclusive(cmd, "disjoint", "all", "by-family"),
			onlyWith(cmd, own.all || own.disjoint, "--all or --disjoint", "limit"),
			o.checkModelTarget(own.output),
		)
	})
}

func (o *iisOptions) run(ctx context.Context, s *session) exit {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	asked, listed := s.analysisOptions(), make(chan struct{}, 1)
	asked.Smallest, asked.Exact, asked.Witnesses = o.smallest, o.exact, o.witnesses
	asked.Changed = func(*diagnose.Diagnosis) {
		select {
		case listed <- struct{}{}:
		default:
		}
	}
	c := &conflictReport{iisOptions: o, session: s, analysis: diagnose.New(s.model, asked), changed: listed, cancel: cancel}
	switch {
	case o.byFamily:
		return c.families(ctx)
	case o.disjoint:
		return c.several(ctx, c.analysis.FindSeparate, "The rest of the model is feasible.")
	case o.all:
		return c.several(ctx, c.analysis.FindAll, "There is no other.")
	default:
		c.analysis.FindOne(ctx)
		v := c.one(ctx, func(*jsonWriter) {}, func(*page) {})
		return conflictOutcome(v, c.finished())
	}
}

// conflictReport lays out the conflicts of one analysis.
type conflictReport struct {
	*iisOptions
	*session
	analysis *diagnose.Analysis
	// changed tells of news in the analysis, and cancel stops it.
	changed <-chan struct{}
	cancel  context.CancelFunc
}

// shown returns a finding with what was asked for besides the conflict itself.
func (c *conflictReport) shown(ctx context.Context, place int) shownConflict {
	if c.remedies {
		c.analysis.FindRemedies(ctx, place)
	}
	f := c.analysis.Diagnosis().Findings[place]
	c.warnOfDefaults(f.Members)
	return shownConflict{Conflict: f.Conflict, model: c.model, remedies: f.Remedies, soughtLeast: c.smallest, witnesses: c.witnesses}
}

// write saves the members of the conflicts as one model.
func (c *conflictReport) write() {
	findings := c.analysis.Diagnosis().Findings
	if c.output == "" {
		return
	}
	if len(findings) == 0 {
		c.warn(c.output + " is not written, as no conflict was found")
		return
	}
	members := lists.Flat(findings, func(f *diagnose.Finding) []model.Member { return f.Members })
	c.writeModel(c.output, text.Counted(len(findings), "conflict"), c.model.Subset(members).Model)
}

// finished reports whether there are conflicts, and each has the proofs that were asked for.
func (c *conflictReport) finished() bool {
	findings := c.analysis.Diagnosis().Findings
	return len(findings) > 0 && !slices.ContainsFunc(findings, func(f *diagnose.Finding) bool {
		return !f.Irreducible || (c.witnesses && !witnessed(f.Conflict)) || (c.exact && f.Certificate != nil && !f.Certificate.Exact)
	})
}

func conflictOutcome(v farkas.Verdict, finished bool) exit {
	if v.Status == model.Infeasible && !finished {
		return exitUnfinished
	}
	return outcome(v, model.Infeasible)
}

// verdictIn returns the verdict of a diagnosis, as stopped if any later step was.
func verdictIn(d *diagnose.Diagnosis) farkas.Verdict {
	v := *d.Verdict
	v.Stopped = v.Stopped || d.Stopped
	return v
}

// one reports a search for one conflict, after whatever the two functions add.
func (c *conflictReport) one(ctx context.Context, asJSON func(*jsonWriter), asText func(*page)) farkas.Verdict {
	shown := lists.Of(len(c.analysis.Diagnosis().Findings), func(place int) shownConflict { return c.shown(ctx, place) })
	c.write()
	v := verdictIn(c.analysis.Diagnosis())
	c.report(v, func(j *jsonWriter) {
		asJSON(j)
		conflictsJSON(j, shown)
		j.boolean("complete", v.Status == model.Feasible)
	}, func(p *page) {
		asText(p)
		for _, conflict := range shown {
			conflict.text(p, "Conflict")
		}
	})
	return v
}

func (c *conflictReport) families(ctx context.Context) exit {
	c.analysis.FindFamilies(ctx, c.work.FamilyOf())
	found := c.analysis.Diagnosis().Families
	v := c.one(ctx, func(j *jsonWriter) {
		j.texts("families", found.Families)
		j.boolean("families_irreducible", found.Irreducible)
	}, func(p *page) {
		if len(found.Families) > 0 {
			needed := "and each is needed"
			if !found.Irreducible {
				needed = "though some may not be needed"
			}
			p.paragraph("%s cannot hold, %s:", text.Counted(len(found.Families), "family"), needed)
			p.table("l", nil, len(found.Families), func(i int) []string { return []string{found.Families[i]} })
		}
	})
	return conflictOutcome(v, found.Irreducible)
}

// several prints each conflict as soon as the search has it.
func (c *conflictReport) several(ctx context.Context, search func(context.Context, int), ifComplete string) exit {
	v, limit, complete := c.analysis.Decide(ctx), cmp.Or(c.limit, iis.DefaultLimit), false
	run := func(show func(conflict shownConflict, number int)) {
		c.follow(ctx, func() { search(ctx, limit) }, show)
		d := c.analysis.Diagnosis()
		v, complete = verdictIn(d), d.Exhausted || (c.disjoint && d.Separate)
		c.write()
	}
	c.stream(&v, func(j *jsonWriter) {
		j.array("conflicts", func() { run(func(conflict shownConflict, _ int) { j.object("", func() { conflict.json(j) }) }) })
		j.boolean("complete", complete)
	}, func(p *page) {
		run(func(conflict shownConflict, number int) { conflict.text(p, "Conflict "+text.Count(number)) })
		count := len(c.analysis.Diagnosis().Findings)
		switch found := text.Counted(count, "conflict"); {
		case count == 0:
		case complete:
			p.paragraph("Found %s. %s", found, ifComplete)
		case count >= limit:
			p.paragraph("Found %s. There may be more; --limit allows them.", found)
		default:
			p.paragraph("Found %s. There may be more.", found)
		}
	})
	return conflictOutcome(v, complete && c.finished())
}

// follow shows the findings of a search while it runs.
func (c *conflictReport) follow(ctx context.Context, search func(), show func(conflict shownConflict, number int)) {
	done := make(chan struct{})
	parallel.Each(2, func(task int) {
		if task == 0 {
			defer close(done)
			search()
			return
		}
		for count, searching := 0, true; searching; {
			select {
			case <-c.changed:
			case <-done:
				searching = false
			}
			for found := c.analysis.Diagnosis().Findings; count < len(found) && !found[count].Shrinking; count++ {
				if show(c.shown(ctx, count), count+1); c.app.out.Flush() != nil {
					c.cancel() // nobody is reading
				}
			}
		}
	})
}
