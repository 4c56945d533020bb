package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"infeas/core/cause/internal/score"
)

func TestTheLogitFindsTheOdds(t *testing.T) {
	// An account with the feature is true three times in four, so its weight is log 3.
	var either, against score.Features
	either.Either("seen", 1)
	against.Against("seen", 1)
	choices := func(seen score.Features) []choice {
		return []choice{{[]score.Features{nil, seen}, []bool{false, true}, 300}, {[]score.Features{nil, seen}, []bool{true, false}, 100}}
	}
	if w := fitLogit(choices(either), 0.01)["seen"]; math.Abs(w-math.Log(3)) > 0.02 {
		t.Errorf("the weight is %v", w)
	}
	if w := fitLogit(choices(against), 0.01)["seen"]; w != 0 {
		t.Errorf("a feature that can only speak against has the weight %v", w)
	}
}

// judged returns the figures of the weights in use on one collection, less the models that are left out.
func judged(t *testing.T, set string, read func(string) ([]mistake, error), leftOut func(folder string, k mistake) bool) tally {
	t.Helper()
	if os.Getenv("INFEAS_MODELS") == "" || testing.Short() {
		t.Skip("needs INFEAS_MODELS")
	}
	t.Parallel()
	folder := filepath.Join(os.Getenv("INFEAS_MODELS"), set)
	mistakes, err := read(folder)
	if err != nil || len(mistakes) == 0 {
		t.Skipf("%s is not at hand: %v", set, err)
	}
	examples, err := analyseAll(t.Context(), slices.DeleteFunc(mistakes, func(k mistake) bool { return leftOut(folder, k) }))
	if err != nil {
		t.Fatal(err)
	}
	figures := judge(examples, func(string) score.Weights { return score.Fitted })[set]
	t.Log(figures)
	return figures
}

func TestTheFiguresOnBugsHold(t *testing.T) {
	f := judged(t, "bugs", readBugs, func(string, mistake) bool { return false })
	if f.right < 0.85*f.asserted || f.asserted-f.right > 0.05*(f.bugs+f.honest) || f.accused > 0.05*f.honest || f.right < 0.3*f.bugs || f.located < 0.7*f.bugs {
		t.Error("a figure is below its floor")
	}
}

func TestTheFiguresOnPlantedMistakesHold(t *testing.T) {
	const large = 100_000 // bytes, compressed: the dozen models beyond take ten minutes
	f := judged(t, "real", readPlanted, func(folder string, k mistake) bool {
		file, err := os.Stat(filepath.Join(folder, k.Model+".mps.gz"))
		return err != nil || file.Size() > large
	})
	if f.named < 0.85*f.bugs || f.right < 0.6*f.bugs || f.asserted-f.right > 0.03*f.bugs {
		t.Error("a figure is below its floor")
	}
}
