package qp

import (
	"math"

	"infeas/core/model"
)

// interval is a range of numbers, whose ends may be infinite.
type interval struct{ low, high float64 }

func (a interval) plus(b interval) interval { return interval{a.low + b.low, a.high + b.high} }

func (a interval) minus(b interval) interval { return interval{a.low - b.high, a.high - b.low} }

// times takes 0·∞ as 0, since an infinite end is never reached.
func (a interval) times(b interval) interval {
	product := interval{model.Inf, -model.Inf}
	for _, end := range [...]float64{a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high} {
		if math.IsNaN(end) {
			end = 0
		}
		product = interval{min(product.low, end), max(product.high, end)}
	}
	return product
}

func (a interval) scaled(factor float64) interval { return a.times(interval{factor, factor}) }

// over returns the range of the x for which x·b lies in a.
func (a interval) over(b interval) interval {
	switch {
	case b.low > 0 || b.high < 0:
		return a.times(interval{1 / b.high, 1 / b.low})
	case a.low <= 0 && a.high >= 0:
	case b.low == 0 && b.high > 0:
		return a.times(interval{1 / b.high, model.Inf})
	case b.high == 0 && b.low < 0:
		return a.times(interval{-model.Inf, 1 / b.low})
	}
	return interval{-model.Inf, model.Inf}
}

func (a interval) squared() interval {
	nearest := max(a.low, -a.high, 0)
	return interval{nearest * nearest, max(a.low*a.low, a.high*a.high)}
}

// roots returns the range of the x within `within` whose square lies in a.
func (a interval) roots(within interval) interval {
	inner, outer := math.Sqrt(max(a.low, 0)), math.Sqrt(max(a.high, 0))
	switch {
	case within.low > -inner:
		return interval{inner, outer}
	case within.high < inner:
		return interval{-outer, -inner}
	default:
		return interval{-outer, outer}
	}
}

// finiteSize returns the size of the larger finite end.
func (a interval) finiteSize() float64 {
	size := 0.0
	for _, end := range [...]float64{a.low, a.high} {
		if !math.IsInf(end, 0) {
			size = max(size, math.Abs(end))
		}
	}
	return size
}

func (a interval) widened(by float64) interval { return interval{a.low - by, a.high + by} }

// whole returns the range of the whole numbers in a, to the tolerance.
func (a interval) whole() interval {
	return interval{math.Ceil(a.low - model.DefaultTolerance), math.Floor(a.high + model.DefaultTolerance)}
}
