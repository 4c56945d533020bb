package kkt

import (
	"math"
	"testing"
)

var methods = map[string]Method{
	"plain":   {Refinements: 8, Goal: 1e-14, Gain: 1},
	"shifted": {Shift: 1e-6, Refinements: 8, Goal: 1e-14, Gain: 0.5},
}

// factored returns the system [h 1 1; 1 3 −1; 1 −1 −d], whose last place is given in two halves.
func factored(t *testing.T, method Method, h, d float64, wide bool) *System {
	t.Helper()
	s, err := New(t.Context(), 2, 1, []Place{{I: 0, J: 1}, {I: 2, J: 0}, {I: 2, J: 1}, {I: 2, J: 1}}, method)
	if err != nil {
		t.Fatal(err)
	}
	copy(s.Diagonal, []float64{h, 3, -d})
	copy(s.Values, []float64{1, 1, -0.5, -0.5})
	if wide && (!s.Widen() || s.Widen()) || !s.Factor(t.Context()) {
		t.Fatal("the system was not factored")
	}
	return s
}

func TestSolveRemovesTheShift(t *testing.T) {
	for name, method := range methods {
		for _, wide := range []bool{false, method.Shift == 0} {
			x := make([]float64, 3)
			relativeError := factored(t, method, 2, 1e-3, wide).Solve([]float64{7, 4, -1.003}, x)
			if relativeError > 1e-13 || math.Abs(x[0]-1)+math.Abs(x[1]-2)+math.Abs(x[2]-3) > 1e-12 {
				t.Errorf("%s, wide %v: %v with the error %g, want [1 2 3]", name, wide, x, relativeError)
			}
		}
	}
}

// Along (1, 1), the null space of the constraint, the curvature is h + 5.
func TestInertiaTellsAMinimumFromASaddle(t *testing.T) {
	for name, method := range methods {
		for h, want := range map[float64]bool{2: true, -4: true, -6: false} {
			if got := factored(t, method, h, 1e-3, false).AtMinimum(); got != want {
				t.Errorf("%s, h = %v: at a minimum is %v", name, h, got)
			}
		}
	}
}

func TestOnlyAShiftMendsASingularSystem(t *testing.T) {
	for name, method := range methods {
		s, _ := New(t.Context(), 1, 1, nil, method)
		s.Diagonal[0] = 1
		if s.Factor(t.Context()); s.AtMinimum() != (method.Shift > 0) {
			t.Errorf("%s: at a minimum is %v", name, s.AtMinimum())
		}
	}
}
