package exact

import (
	"math"
	"math/big"
	"strconv"

	"infeas/internal/lists"
)

// decimal is the number digits × 10^exponent.
type decimal struct {
	digits   int64
	exponent int
}

// decimalOf returns the shortest decimal that rounds to the finite number v.
func decimalOf(v float64) decimal {
	// Two decimals of up to 15 digits never share a float, so a short one that fits is the one.
	for exponent, scale := 0, 1.0; exponent > -7 && math.Abs(v*scale) < 1e15; exponent, scale = exponent-1, scale*10 {
		if digits := math.RoundToEven(v * scale); digits/scale == v {
			return decimal{int64(digits), exponent}
		}
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(v), 'e', -1, 64)
	d, at := decimal{exponent: 1}, 0
	for ; text[at] != 'e'; at++ {
		if text[at] != '.' {
			d.digits, d.exponent = d.digits*10+int64(text[at]-'0'), d.exponent-1
		}
	}
	shift, _ := strconv.Atoi(string(text[at+1:]))
	d.exponent += shift
	if v < 0 {
		d.digits = -d.digits
	}
	return d
}

var (
	ten   = residueOf(10)
	tenth = ten.inverse()
)

func (d decimal) residue() residue {
	if d.exponent < 0 {
		return residueOf(d.digits).times(tenth.power(uint64(-d.exponent)))
	}
	return residueOf(d.digits).times(ten.power(uint64(d.exponent)))
}

// over returns the integer d / 10^exponent, for an exponent at most d's own.
func (d decimal) over(exponent int) *big.Int {
	n := big.NewInt(d.digits)
	if d.exponent > exponent {
		n.Mul(n, powerOfTen(d.exponent-exponent))
	}
	return n
}

func powerOfTen(exponent int) *big.Int {
	if exponent <= 18 {
		return big.NewInt(int64(math.Pow10(exponent)))
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

// integers returns the coefficients as integers times one power of ten, which is at most 1.
func integers(form []Entry) (coefficients []*big.Int, exponent int) {
	decimals := make([]decimal, len(form))
	for place, e := range form {
		decimals[place] = decimalOf(e.Coef)
		exponent = min(exponent, decimals[place].exponent)
	}
	return lists.Map(decimals, func(d decimal) *big.Int { return d.over(exponent) }), exponent
}

// Fraction is Num/Den with Den > 0. Unlike a big.Rat it is not reduced, which
// on long numbers would cost more than all else.
type Fraction struct{ Num, Den *big.Int }

// Whole returns n/1.
func Whole(n *big.Int) Fraction { return Fraction{Num: n, Den: big.NewInt(1)} }

// Evaluate returns the value of a linear form at the integer point x.
func Evaluate(form []Entry, x []*big.Int) Fraction {
	coefficients, exponent := integers(form)
	sum, product := new(big.Int), new(big.Int)
	for place, e := range form {
		sum.Add(sum, product.Mul(coefficients[place], x[e.Unknown]))
	}
	return Fraction{Num: sum, Den: powerOfTen(-exponent)}
}

// Float returns the fraction, to within an ulp. It is zero only if the fraction is.
func (f Fraction) Float() float64 {
	const precision = 96
	num, den := new(big.Float).SetPrec(precision).SetInt(f.Num), new(big.Float).SetPrec(precision).SetInt(f.Den)
	value, _ := num.Quo(num, den).Float64()
	if value == 0 {
		return float64(f.Num.Sign()) * math.SmallestNonzeroFloat64
	}
	return value
}

// Over returns the fraction divided by a positive number.
func (f Fraction) Over(divisor *big.Int) Fraction {
	if f.Den.BitLen() == 1 {
		return Fraction{Num: f.Num, Den: divisor}
	}
	return Fraction{Num: f.Num, Den: new(big.Int).Mul(f.Den, divisor)}
}

// Spelled returns the shortest decimal that rounds to the finite number v.
func Spelled(v float64) *big.Rat {
	coefficients, exponent := integers([]Entry{{Coef: v}})
	return new(big.Rat).SetFrac(coefficients[0], powerOfTen(-exponent))
}

// Plus returns f + factor × g, where both denominators are powers of ten.
func (f Fraction) Plus(factor float64, g Fraction) Fraction {
	if factor == 0 {
		return f
	}
	g = Evaluate([]Entry{{Coef: factor}}, []*big.Int{g.Num}).Over(g.Den)
	if g.Den.Cmp(f.Den) > 0 {
		f, g = g, f
	}
	sum := new(big.Int).Quo(f.Den, g.Den)
	return Fraction{Num: sum.Mul(sum, g.Num).Add(sum, f.Num), Den: f.Den}
}
