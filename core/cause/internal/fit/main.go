// Command fit fits the weights by which causes and places are scored.
//
//	go run ./core/cause/internal/fit MODELS > weights && mv weights core/cause/internal/score/weights.tsv
//
// MODELS holds the folders bugs and real. The table goes to standard output. The figures go to
// standard error, as fitted and with each model left out of the fitting in turn. Which
// hypotheses are tried depends on the weights in use, so run it twice after adding an analyser.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"infeas/core/cause/internal/score"
)

// The precisions of the priors on the weights of causes and of places.
const causePrecision, placePrecision = 0.5, 3.0

// setWeight is what an example of each collection counts for. Mistakes as people make them count for more.
var setWeight = map[string]float64{"bugs": 1, "real": 0.5}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: fit MODELS")
	}
	bugs, errBugs := readBugs(filepath.Join(os.Args[1], "bugs"))
	planted, errPlanted := readPlanted(filepath.Join(os.Args[1], "real"))
	if err := errors.Join(errBugs, errPlanted); err != nil {
		log.Fatal(err)
	}
	var examples, others []example
	var both sync.WaitGroup
	both.Go(func() { examples, errBugs = analyseAll(context.Background(), bugs) })
	both.Go(func() { others, errPlanted = analyseAll(context.Background(), planted) })
	both.Wait()
	if err := errors.Join(errBugs, errPlanted); err != nil {
		log.Fatal(err)
	}
	examples = append(examples, others...)
	w := fit(examples)
	for _, name := range slices.Sorted(maps.Keys(w)) {
		fmt.Printf("%.2f\t%s\n", w[name], name)
	}
	fitted, leftOut := judge(examples, func(string) score.Weights { return w }), judge(examples, leavingOut(examples))
	for _, set := range slices.Sorted(maps.Keys(fitted)) {
		fmt.Fprintf(os.Stderr, "%s, as fitted: %v\n%[1]s, left out:  %[3]v\n", set, fitted[set], leftOut[set])
	}
}

func analyseAll(ctx context.Context, mistakes []mistake) (examples []example, err error) {
	examples = make([]example, len(mistakes))
	for at, k := range mistakes {
		if examples[at], err = k.analyse(ctx); err != nil {
			return nil, err
		}
	}
	return examples, nil
}

// fit fits the weights of causes, and then those of places, which depend on the chances of the causes.
func fit(examples []example) score.Weights {
	var causes, places []choice
	for _, e := range examples {
		c := choice{[]score.Features{nil, e.Case.NoSlip}, slices.Concat([]bool{!e.Honest && !slices.Contains(e.Right, true), e.Honest}, e.Right), setWeight[e.Set]}
		for _, cause := range e.Case.Causes {
			c.accounts = append(c.accounts, cause.Features)
		}
		causes = append(causes, c)
	}
	w := fitLogit(causes, causePrecision)
	for _, e := range examples {
		c, v := choice{nil, e.Located, setWeight[e.Set]}, w.Judge(&e.Case)
		for _, place := range e.Case.Places {
			c.accounts = append(c.accounts, v.Of(place))
		}
		places = append(places, c)
	}
	maps.Copy(w, fitLogit(places, placePrecision))
	return w
}

// leavingOut returns, for each model, the weights that are fitted to all the others.
func leavingOut(examples []example) func(model string) score.Weights {
	known := map[string]score.Weights{}
	return func(model string) score.Weights {
		if known[model] == nil {
			known[model] = fit(slices.DeleteFunc(slices.Clone(examples), func(e example) bool { return e.Model == model }))
		}
		return known[model]
	}
}

// tally counts how the examples of one collection were judged.
type tally struct {
	bugs, honest, asserted, right, accused, located, named float64
	// cleared counts the honest cases that were told as such, and excused the bugs that were.
	cleared, excused float64
}

func judge(examples []example, weightsFor func(model string) score.Weights) map[string]tally {
	tallies := map[string]tally{}
	for _, e := range examples {
		t := tallies[e.Set]
		t.add(&e, weightsFor(e.Model))
		tallies[e.Set] = t
	}
	return tallies
}

func (t *tally) add(e *example, w score.Weights) {
	v := w.Judge(&e.Case)
	named, right := false, false
	if len(v.Order) > 0 {
		named, right = e.Named[v.Order[0]], e.Right[v.Order[0]]
	}
	places := w.Rank(&e.Case, v)
	located := v.Likely && named || !v.Likely && len(places) > 0 && e.Located[places[0]]
	t.asserted, t.right = t.asserted+count(v.Likely), t.right+count(v.Likely && right)
	if e.Honest {
		t.honest, t.accused, t.cleared = t.honest+1, t.accused+count(v.Likely), t.cleared+count(v.NoSlip)
	} else {
		t.bugs, t.located, t.named, t.excused = t.bugs+1, t.located+count(located), t.named+count(named), t.excused+count(v.NoSlip)
	}
}

func (t tally) String() string {
	all := t.bugs + t.honest
	return fmt.Sprintf("%.0f cases; asserted %.3f; precision %.3f; misled %.3f; accused %.3f; right %.3f; located %.3f; named first %.3f; no slip said of %.0f of %.0f honest and %.0f others",
		all, t.asserted/all, t.right/t.asserted, (t.asserted-t.right)/all, t.accused/max(1, t.honest), t.right/t.bugs, t.located/t.bugs, t.named/t.bugs, t.cleared, t.honest, t.excused)
}
