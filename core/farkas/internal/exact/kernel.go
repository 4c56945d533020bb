package exact

import "context"

// Entry is Coef times an unknown. A linear form names each unknown at most once.
type Entry struct {
	Unknown int32
	Coef    float64
}

// Kernel is a factored system of equations "form = 0", with the solution in
// which the lead unknown is 1 and every unknown that no equation gives is 0.
//
// A number that is not zero modulo the prime is not zero. The converse fails
// with a chance of about 10⁻¹⁸, and [Kernel.Lift] does not rely on it.
type Kernel struct {
	equations    [][]Entry
	lead         int32
	pivots       []pivot
	subtractions []subtraction
	contradicted bool
	solution     []residue
}

// Factor eliminates the equations, whose coefficients are finite and not zero.
// It fails only if the context ends.
func Factor(ctx context.Context, equations [][]Entry, unknowns, lead int) (*Kernel, error) {
	k := &Kernel{equations: equations, lead: int32(lead), solution: make([]residue, unknowns)}
	if err := k.eliminate(ctx, unknowns); err != nil {
		return nil, err
	}
	k.solution[lead] = one
	k.substitute(make([]residue, len(equations)), k.solution)
	return k, nil
}

// Solvable reports whether the solution meets all the equations, and not only the pivots.
func (k *Kernel) Solvable() bool { return !k.contradicted }

// Unique reports whether the pivots give every unknown but the lead.
func (k *Kernel) Unique() bool { return len(k.pivots) == len(k.solution)-1 }

// IsZero reports whether an unknown is zero in the solution.
func (k *Kernel) IsZero(unknown int) bool { return k.solution[unknown] == 0 }

// Cancels reports whether a linear form is zero at the solution.
func (k *Kernel) Cancels(form []Entry) bool {
	var sum residue
	for _, e := range form {
		sum = sum.minus(decimalOf(e.Coef).residue().times(k.solution[e.Unknown]))
	}
	return sum == 0
}

// Pivots returns the equations and the unknowns of a largest nonsingular part of the system.
func (k *Kernel) Pivots() (equations, unknowns []int) {
	for _, p := range k.pivots {
		equations, unknowns = append(equations, int(p.equation)), append(unknowns, int(p.unknown))
	}
	return equations, unknowns
}

// substitute finds the pivots' unknowns in x from the others and from the
// right sides, which it overwrites.
func (k *Kernel) substitute(right, x []residue) {
	for _, s := range k.subtractions {
		right[s.target] = right[s.target].minus(s.factor.times(right[s.source]))
	}
	for at := len(k.pivots) - 1; at >= 0; at-- {
		p := &k.pivots[at]
		sum := right[p.equation]
		for _, c := range p.rest {
			sum = sum.minus(c.value.times(x[c.unknown]))
		}
		x[p.unknown] = sum.times(p.inverse)
	}
}
