package exact

import (
	"context"
	"math/big"
	"math/rand/v2"

	"infeas/internal/lists"
)

// probe is a random sum of the unknowns, known modulo a power of the prime.
// Its denominator is almost always their common one.
type probe struct {
	weights        []int64
	value, modulus *big.Int
}

// confidenceBits is how much shorter than chance a fraction must be to be believed.
const confidenceBits = 40

func newProbe(rng *rand.Rand, unknowns int) *probe {
	weights := lists.Of(unknowns, func(int) int64 { return 1 + rng.Int64N(1<<10) })
	return &probe{weights: weights, value: new(big.Int), modulus: big.NewInt(1)}
}

// add takes in the next digit of every unknown.
func (p *probe) add(digits []int64) {
	const half, block = 31, 1 << 20 // a block's sum of weight × half a digit fits a word
	sum := new(big.Int)
	for start := 0; start < len(digits); start += block {
		var high, low int64
		for unknown := start; unknown < min(start+block, len(digits)); unknown++ {
			high += p.weights[unknown] * (digits[unknown] >> half)
			low += p.weights[unknown] * (digits[unknown] & (1<<half - 1))
		}
		sum.Add(sum, new(big.Int).Lsh(big.NewInt(high), half)).Add(sum, big.NewInt(low))
	}
	p.value.Add(p.value, sum.Mul(sum, p.modulus))
	p.modulus.Mul(p.modulus, bigPrime)
}

// denominator returns that of the short fraction congruent to the sum, or nil
// if there is none yet. It stops Euclid's algorithm half way (rational reconstruction).
func (p *probe) denominator(ctx context.Context) *big.Int {
	limit := (p.modulus.BitLen() - confidenceBits) / 2
	// Throughout, a ≡ s × value and b ≡ t × value.
	a, b := new(big.Int).Set(p.modulus), new(big.Int).Mod(p.value, p.modulus)
	s, t := big.NewInt(0), big.NewInt(1)
	var quotient, product big.Int
	for b.BitLen() > limit {
		if ctx.Err() != nil {
			return nil
		}
		if steps := leadingSteps(a, b); steps[0][1] != 0 && b.BitLen() > limit+leadingBits {
			steps.apply(a, b)
			steps.apply(s, t)
			continue
		}
		quotient.QuoRem(a, b, a)
		s.Sub(s, product.Mul(&quotient, t))
		a, b, s, t = b, a, t, s
	}
	if t.BitLen() > limit {
		return nil
	}
	return t.Abs(t)
}

// euclidSteps is the matrix of several steps of Euclid's algorithm.
type euclidSteps [2][2]int64

const leadingBits = 62

// leadingSteps returns the steps that the leading bits of a > b settle (Lehmer's method).
func leadingSteps(a, b *big.Int) euclidSteps {
	shift := uint(max(a.BitLen()-leadingBits, 0))
	x, y := new(big.Int).Rsh(a, shift).Int64(), new(big.Int).Rsh(b, shift).Int64()
	m := euclidSteps{{1, 0}, {0, 1}}
	for y+m[1][0] > 0 && y+m[1][1] > 0 {
		q := (x + m[0][0]) / (y + m[1][0])
		if q != (x+m[0][1])/(y+m[1][1]) {
			break
		}
		m = euclidSteps{m[1], {m[0][0] - q*m[1][0], m[0][1] - q*m[1][1]}}
		x, y = y, x-q*y
	}
	return m
}

func (m euclidSteps) apply(a, b *big.Int) {
	var fromA, fromB big.Int
	fromA.Mul(a, big.NewInt(m[1][0]))
	fromB.Mul(b, big.NewInt(m[0][1]))
	a.Mul(a, big.NewInt(m[0][0])).Add(a, &fromB)
	b.Mul(b, big.NewInt(m[1][1])).Add(b, &fromA)
}
