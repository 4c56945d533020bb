package format

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// infiniteBound is the size from which a bound counts as absent.
const infiniteBound = 1e20

// largestCoefficient is far above any in real use, and low enough that sums and squares stay finite.
const largestCoefficient = 1e100

func isDigit(c byte) bool { return c-'0' < 10 }

// scanNumber reads the unsigned decimal at the start of s, and returns the
// nearest float and the bytes used, 0 if there is no number. Up to 15 digits
// and a power of ten up to 22 are both exact, so one multiplication or division
// rounds correctly; strconv does the rest.
func scanNumber(s string) (value float64, length int) {
	var whole uint64
	at := 0
	for ; at < len(s) && isDigit(s[at]); at++ {
		whole = whole*10 + uint64(s[at]-'0')
	}
	digits, power := at, 0
	if at < len(s) && s[at] == '.' {
		for at++; at < len(s) && isDigit(s[at]); at++ {
			whole = whole*10 + uint64(s[at]-'0')
			digits++
			power--
		}
	}
	if digits == 0 {
		return 0, 0
	}
	if at < len(s) && s[at]|0x20 == 'e' {
		if exponent, used := scanExponent(s[at+1:]); used > 0 {
			power, at = power+exponent, at+1+used
		}
	}
	switch {
	case digits > 15 || power < -22 || power > 22:
		value, _ = strconv.ParseFloat(s[:at], 64) // too large gives the infinity that we want
		return value, at
	case power < 0:
		return float64(whole) / math.Pow10(-power), at
	default:
		return float64(whole) * math.Pow10(power), at
	}
}

// scanFraction reads whole/whole, as SCIP writes in its exact mode, and returns the nearest float.
func scanFraction(s string) (value float64, length int) {
	const longestPart = 1000
	digits := func(from int) int {
		for from < min(len(s), 2*longestPart) && isDigit(s[from]) {
			from++
		}
		return from
	}
	slash := digits(0)
	if slash == 0 || slash == len(s) || s[slash] != '/' {
		return 0, 0
	}
	length = digits(slash + 1)
	above, _ := new(big.Int).SetString(s[:slash], 10)
	below, ok := new(big.Int).SetString(s[slash+1:length], 10)
	if !ok || below.Sign() == 0 {
		return 0, 0
	}
	value, _ = new(big.Rat).SetFrac(above, below).Float64()
	return value, length
}

func scanExponent(s string) (exponent, length int) {
	sign, digits := cutSign(s)
	at := 0
	for ; at < len(digits) && isDigit(digits[at]); at++ {
		exponent = min(exponent*10+int(digits[at]-'0'), 1e6)
	}
	if at == 0 {
		return 0, 0
	}
	return int(sign) * exponent, len(s) - len(digits) + at
}

func cutSign(s string) (sign float64, rest string) {
	switch {
	case s != "" && s[0] == '-':
		return -1, s[1:]
	case s != "" && s[0] == '+':
		return 1, s[1:]
	default:
		return 1, s
	}
}

// parseNumber reads a whole field as a signed number or an infinity. It allows
// Fortran's D for E, a fraction, and a typographic minus. NaN is not a number.
func parseNumber(field string) (float64, bool) {
	sign, digits := cutSign(field)
	if value, length := scanNumber(digits); length == len(digits) {
		return withSign(sign, value), length > 0
	}
	sign, digits = cutSign(plainSigns.replace(field))
	if isInfinity(digits) {
		return math.Inf(int(sign)), true
	}
	if value, length := scanFraction(digits); length > 0 {
		return withSign(sign, value), length == len(digits)
	}
	value, length := scanNumber(strings.Replace(strings.ToLower(digits), "d", "e", 1))
	return withSign(sign, value), length > 0 && length == len(digits)
}

// withSign never returns a negative zero, which would be shown as -0.
func withSign(sign, value float64) float64 {
	if value == 0 {
		return 0
	}
	return sign * value
}

func isInfinity(word string) bool {
	return len(word) == len("inf") && strings.EqualFold(word, "inf") || len(word) == len("infinity") && strings.EqualFold(word, "infinity")
}

// asBound turns a huge number into the infinity that it stands for.
func asBound(value float64) float64 {
	if math.Abs(value) >= infiniteBound {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}

// decimalSum adds two numbers as the shortest decimals that spell them, so that
// 0.1 + 0.2 is 0.3. Exact proofs read floats back as those decimals, and would
// take a rounding error here for a part of the model.
func decimalSum(a, b float64) float64 {
	switch {
	case a == 0, b == 0, a == b, math.IsInf(a, 0), math.IsInf(b, 0), isSmallInteger(a) && isSmallInteger(b):
		return a + b
	default:
		sum, _ := new(big.Rat).Add(decimal(a), decimal(b)).Float64()
		return sum
	}
}

func isSmallInteger(v float64) bool { return math.Abs(v) < 1<<52 && v == math.Trunc(v) }

func decimal(v float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return exact
}
