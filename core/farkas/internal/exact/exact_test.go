package exact

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"infeas/internal/testmodels"
)

func spelled(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'g', -1, 64))
	return r
}

func TestModulusIsPrime(t *testing.T) {
	if p := uint64(prime); !bigPrime.ProbablyPrime(20) || p*primeInverse != 1 {
		t.Fatal("the modulus or its inverse is wrong")
	}
}

func TestNumbersAreReadAsSpelled(t *testing.T) {
	rng := testmodels.Seeded(1)
	values := []float64{0, 0.1, -0.999, 0.30000000000000004, 1e15, 1e22, 1e23, 5e-324, math.MaxFloat64, 123456789012345.6}
	for range 3000 {
		values = append(values, randomCoefficient(rng), rng.NormFloat64()*math.Pow10(rng.IntN(60)-30))
	}
	for _, v := range values {
		got := Evaluate([]Entry{{0, v}}, []*big.Int{big.NewInt(1)})
		if new(big.Rat).SetFrac(got.Num, got.Den).Cmp(spelled(v)) != 0 || got.Float() != v {
			t.Fatalf("%v is read as %v/%v", v, got.Num, got.Den)
		}
	}
}

func randomCoefficient(rng *rand.Rand) float64 {
	if rng.IntN(20) == 0 {
		return rng.NormFloat64() * math.Pow10(rng.IntN(20)-10)
	}
	return float64(2*rng.IntN(1000)-999) / math.Pow10(rng.IntN(4))
}

// randomSystem has one equation fewer than unknowns, and the first is dense.
func randomSystem(rng *rand.Rand, unknowns int) [][]Entry {
	equations := make([][]Entry, unknowns-1)
	for i := range equations {
		for u := range unknowns {
			if i == 0 || u == i+1 || rng.IntN(unknowns) < 2 {
				equations[i] = append(equations[i], Entry{int32(u), randomCoefficient(rng)})
			}
		}
	}
	return equations
}

func TestLiftSolvesEveryEquation(t *testing.T) {
	for seed, unknowns := range []int{1, 2, 3, 5, 8, 20, 20, 60, 60, 400} {
		equations := randomSystem(testmodels.Seeded(seed), unknowns)
		k, _ := Factor(t.Context(), equations, unknowns, 0)
		x, err := k.Lift(t.Context())
		if err != nil || !k.Unique() || !k.Solvable() || x[0].Sign() <= 0 {
			t.Fatalf("seed %d: unique %v, solvable %v, error %v", seed, k.Unique(), k.Solvable(), err)
		}
		for i, form := range equations {
			sum := new(big.Rat)
			for _, e := range form {
				sum.Add(sum, new(big.Rat).Mul(spelled(e.Coef), new(big.Rat).SetInt(x[e.Unknown])))
			}
			if sum.Sign() != 0 || !k.Cancels(form) {
				t.Fatalf("seed %d: equation %d is not met", seed, i)
			}
		}
		for u := range x {
			if k.IsZero(u) != (x[u].Sign() == 0) {
				t.Fatalf("seed %d: unknown %d is misjudged", seed, u)
			}
		}
	}
}

func TestRankIsExact(t *testing.T) {
	for name, c := range map[string]struct {
		second           []Entry
		unique, solvable bool
	}{
		"a decimal multiple": {[]Entry{{0, 0.3}, {1, 0.6}, {2, 0.9}}, false, true},
		"one ulp off":        {[]Entry{{0, 0.3}, {1, 0.6}, {2, 0.9000000000000001}}, true, true},
		"the lead one off":   {[]Entry{{0, 0.30000000000000004}, {1, 0.6}, {2, 0.9}}, false, false},
	} {
		k, _ := Factor(t.Context(), [][]Entry{{{0, 0.1}, {1, 0.2}, {2, 0.3}}, c.second}, 3, 0)
		if k.Unique() != c.unique || k.Solvable() != c.solvable {
			t.Errorf("%s: unique %v, solvable %v", name, k.Unique(), k.Solvable())
		}
	}
}

func TestLiftStopsWhenAsked(t *testing.T) {
	k, _ := Factor(t.Context(), randomSystem(testmodels.Seeded(1), 30), 30, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := k.Lift(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}
