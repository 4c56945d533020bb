package mip

import (
	"slices"
	"testing"

	"infeas/core/model"
)

func roundsOf(t *testing.T, m *model.Model, o MPECOptions) (Result, []Round) {
	var rounds []Round
	o.OnRound = func(r Round) { rounds = append(rounds, r) }
	return MPEC(t.Context(), m, Options{MPEC: o}), rounds
}

func stepsOf(rounds []Round) []Step {
	var steps []Step
	for _, r := range rounds {
		steps = append(steps, r.Step)
	}
	return slices.Compact(steps)
}

func TestMPECLowersThetaByItsFactor(t *testing.T) {
	m := parse(t, "Max;5 a + 4 b;st;3 a + 3 b <= 4;Binary;a b")
	got, rounds := roundsOf(t, m, MPECOptions{Theta: 0.2, Factor: 0.1})
	if got.Status != model.Feasible || got.Objective != 5 || !near(got.Bound, 5+4.0/3) {
		t.Fatalf("%+v", got)
	}
	if !slices.Equal(stepsOf(rounds), []Step{Regularise, Finish}) || len(rounds) != 5 || !near(rounds[2].Theta, 0.002) {
		t.Errorf("%+v", rounds)
	}
	if got, rounds := roundsOf(t, m, MPECOptions{MaxRounds: 2}); got.Status != model.Undecided || len(rounds) != 2 {
		t.Errorf("%v after %d rounds, with a limit of 2", got.Status, len(rounds))
	}
}

func TestMPECFlipsABinaryThatIsStuck(t *testing.T) {
	got, rounds := roundsOf(t, parse(t, "Min;b;st;x - 10 b <= 0;x >= 3;Binary;b"), MPECOptions{})
	if got.Objective != 1 || !slices.Equal(stepsOf(rounds), []Step{Regularise, Flip, Regularise, Finish}) {
		t.Errorf("%+v after %+v", got, rounds)
	}
}

func TestMPECGivesUpWithoutAVerdict(t *testing.T) {
	got, rounds := roundsOf(t, parse(t, "Min;a;st;a + b = 1;b + c = 1;a + c = 1;Binary;a b c"), MPECOptions{})
	if got.Status != model.Undecided || got.Note == "" || !slices.Equal(stepsOf(rounds), []Step{Regularise, Flip, Fix}) {
		t.Errorf("%+v after %+v", got, rounds)
	}
}

func TestMPECSolvesANonconvexModel(t *testing.T) {
	m := parse(t, "Min;x + y + 3 b;st;[ x * y ] >= 9;x - 10 b <= 0;Bounds;y <= 4;Binary;b")
	if got := MPEC(t.Context(), m, Options{}); got.Point == nil || !near(got.Objective, 9) {
		t.Errorf("%+v", got)
	}
}

func TestMPECClaimsOnlyWhatIsTrue(t *testing.T) {
	found := 0
	for seed := range 400 {
		m := randomModel(seed)
		got, truth := MPEC(t.Context(), m, Options{}), Solve(t.Context(), m, Options{})
		if got.Point != nil {
			found++
		}
		if (got.Point != nil && !m.Feasible(got.Point, model.DefaultTolerance)) ||
			(got.Status == model.Infeasible && truth.Status != model.Infeasible) ||
			(got.Status == model.Optimal && !near(got.Objective, truth.Objective)) {
			t.Fatalf("seed %d: %v %v, but the model is %v %v", seed, got.Status, got.Objective, truth.Status, truth.Objective)
		}
	}
	if found < 100 {
		t.Errorf("only %d points were found", found)
	}
}
