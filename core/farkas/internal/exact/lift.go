package exact

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"infeas/internal/lists"
)

// ErrTooLong says that the exact solution would not fit in a sensible amount of memory.
var ErrTooLong = errors.New("the exact multipliers have too many digits")

const (
	// mostWords limits the size of a solution, in words of 8 bytes.
	mostWords = 1 << 26
	// padding covers the small factors that a denominator may lose by chance in a random sum.
	padding = 1 << 12 * 729 * 3125 * 343 * 121 * 13 * 17 * 19
)

var bigPrime = big.NewInt(prime)

// Lift returns a positive multiple of the solution, in integers.
//
// It is Dixon's method: solving modulo the prime gives the last digit of each
// unknown in that base, and the residual divided by the prime is the right
// side for the next digit. The digits of a random sum of the unknowns reveal
// their common denominator. With the lead set to that, the unknowns are
// integers, so their digits end and the residual is zero, which proves them.
func (k *Kernel) Lift(ctx context.Context) ([]*big.Int, error) {
	equations := lists.Map(k.pivots, func(p pivot) integerEquation { return newIntegerEquation(k.equations[p.equation]) })
	rng, lead := rand.New(rand.NewPCG(1, 1)), big.NewInt(1)
	for {
		solution, denominator, err := k.liftFrom(ctx, equations, lead, newProbe(rng, len(k.solution)))
		if solution != nil || err != nil {
			return solution, err
		}
		lead.Mul(lead, denominator).Mul(lead, big.NewInt(padding))
	}
}

// liftFrom returns the solution with the given lead if it is in integers, and
// otherwise a denominator of it.
func (k *Kernel) liftFrom(ctx context.Context, equations []integerEquation, lead *big.Int, sum *probe) (solution []*big.Int, denominator *big.Int, err error) {
	for at := range equations {
		equations[at].residual = 0
		equations[at].longResidual.SetInt64(0)
	}
	leadDigits, unknowns := digitsOf(lead), len(k.solution)
	right, x := make([]residue, len(k.equations)), make([]residue, unknowns)
	var digits [][]int64
	for step, nextTry := 0, 2*len(leadDigits)+2; ; step++ {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if step*unknowns > 2*mostWords {
			return nil, nil, ErrTooLong
		}
		if x[k.lead] = 0; step < len(leadDigits) {
			x[k.lead] = residueOf(leadDigits[step])
		}
		next, ended := k.nextDigits(equations, right, x)
		// With lead 1 the digits seldom end, so only the first few are worth their memory.
		if step < 2*len(leadDigits)+shortSolution || lead.BitLen() > 1 {
			digits = append(digits, next)
		}
		if ended && step+1 >= len(leadDigits) && len(digits) == step+1 {
			solution, err = assemble(ctx, digits)
			return solution, nil, err
		}
		if sum.add(next); step >= nextTry {
			if denominator = sum.denominator(ctx); denominator != nil {
				return nil, denominator, nil
			}
			nextTry += 1 + nextTry/4
		}
	}
}

// shortSolution is the number of digits kept in the hope that a solution is in integers already.
const shortSolution = 4

// nextDigits does one step of lifting, and reports whether every residual is then zero.
func (k *Kernel) nextDigits(equations []integerEquation, right, x []residue) (digits []int64, ended bool) {
	for at, p := range k.pivots {
		right[p.equation] = equations[at].rightSide()
	}
	k.substitute(right, x)
	digits, ended = lists.Map(x, residue.digit), true
	for at := range equations {
		ended = equations[at].carry(digits) && ended
	}
	return digits, ended
}

// digitsOf returns the digits of a positive number in the prime's base, lowest first.
func digitsOf(n *big.Int) []int64 {
	var digits []int64
	for rest, digit := new(big.Int).Set(n), new(big.Int); rest.Sign() > 0; {
		rest.QuoRem(rest, bigPrime, digit)
		if digits = append(digits, digit.Int64()); digit.Int64() > prime/2 {
			digits[len(digits)-1] -= prime
			rest.Add(rest, big.NewInt(1))
		}
	}
	return digits
}

// assemble turns digits[step][unknown] into numbers, by Horner's rule.
func assemble(ctx context.Context, digits [][]int64) ([]*big.Int, error) {
	numbers := make([]*big.Int, len(digits[0]))
	var sum, shifted, digit big.Int
	for unknown := range numbers {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum.SetInt64(0)
		for step := len(digits) - 1; step >= 0; step-- {
			sum.Add(shifted.Mul(&sum, bigPrime), digit.SetInt64(digits[step][unknown]))
		}
		numbers[unknown] = new(big.Int).Set(&sum)
	}
	return numbers, nil
}

// integerEquation is an equation scaled to integers, with its residual. The
// residual never exceeds the sum of the coefficients' sizes, so it is held in
// one word if that sum is below the prime.
type integerEquation struct {
	form         []Entry
	unscale      residue
	short        []int64 // nil if the coefficients are too large
	residual     int64
	long         []*big.Int
	longResidual big.Int
}

func newIntegerEquation(form []Entry) integerEquation {
	coefficients, exponent := integers(form)
	e := integerEquation{form: form, unscale: decimal{1, exponent}.residue()}
	var total, size big.Int
	for _, c := range coefficients {
		total.Add(&total, size.Abs(c))
	}
	if total.Cmp(bigPrime) >= 0 {
		e.long = coefficients
	} else {
		e.short = lists.Map(coefficients, (*big.Int).Int64)
	}
	return e
}

// rightSide returns the residual on the scale of the original equation.
func (e *integerEquation) rightSide() residue {
	if e.short == nil {
		return residueOf(new(big.Int).Rem(&e.longResidual, bigPrime).Int64()).times(e.unscale)
	}
	return residueOf(e.residual).times(e.unscale)
}

// carry takes the digits' share from the residual, divides it by the prime, and reports whether it is zero.
func (e *integerEquation) carry(digits []int64) bool {
	if e.short == nil {
		var digit, product big.Int
		for place, entry := range e.form {
			e.longResidual.Sub(&e.longResidual, product.Mul(e.long[place], digit.SetInt64(digits[entry.Unknown])))
		}
		return e.longResidual.Quo(&e.longResidual, bigPrime).Sign() == 0
	}
	// The division is exact and its result fits a word, so all of it can be done modulo 2⁶⁴.
	for place, entry := range e.form {
		e.residual -= e.short[place] * digits[entry.Unknown]
	}
	e.residual = int64(uint64(e.residual) * primeInverse)
	return e.residual == 0
}
