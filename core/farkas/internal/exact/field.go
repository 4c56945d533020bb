// Package exact solves sparse homogeneous linear systems without rounding.
//
// Every coefficient is read as the shortest decimal that gives its float, so
// 0.1 is one tenth. Elimination modulo a 62-bit prime gives the rank and tells
// which unknowns are zero; Dixon's p-adic lifting on the same factors gives
// the solution in integers.
package exact

import "math/bits"

// The prime has no pattern in binary or decimal, so that no natural
// determinant, such as 2⁶¹ − 1, is a multiple of it.
const (
	prime        = 4524911220789834649
	primeInverse = 16649960093258100905 // prime⁻¹ modulo 2⁶⁴
	one          = (1 << 64) % prime
	radixSquared = (1 << 128) % prime
)

// residue is a number modulo the prime, times 2⁶⁴ (Montgomery's form).
type residue uint64

func (a residue) times(b residue) residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	carry, _ := bits.Mul64(low*primeInverse, prime)
	return residue(high).minus(residue(carry))
}

func (a residue) minus(b residue) residue {
	difference := a - b
	return difference + prime&residue(int64(difference)>>63)
}

func (a residue) power(exponent uint64) residue {
	result := residue(one)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			result = result.times(a)
		}
		a = a.times(a)
	}
	return result
}

func (a residue) inverse() residue {
	if a == one || a == prime-one {
		return a
	}
	return a.power(prime - 2)
}

// residueOf takes an integer smaller in size than the prime.
func residueOf(n int64) residue {
	return residue(n + prime&(n>>63)).times(radixSquared)
}

// digit returns the integer of least size that has this residue.
func (a residue) digit() int64 {
	n := int64(a.times(1))
	if n > prime/2 {
		n -= prime
	}
	return n
}
