package lu

import "math/bits"

// denseShare is the expected density above which visiting every position is
// cheaper than marking the ones that fill in.
const denseShare = 0.2

// pass describes one triangular solve.
type pass struct {
	lines    *lists
	diagonal []float64 // reciprocals
	upwards  bool
}

// sweep solves one triangular system. The right side's indices go through
// label, if there is one. The result reuses out and is ordered as it was found.
func (f *Factors) sweep(rhs []entry, label []int32, p pass, density *float64, out []entry) []entry {
	dense, marks := f.dense, f.marks
	marked := *density < denseShare && float64(len(rhs)) < denseShare*float64(len(dense))
	for _, e := range rhs {
		k := e.Index
		if label != nil {
			k = label[k]
		}
		dense[k] += e.Value
		if marked {
			marks[k>>6] |= 1 << (k & 63)
		}
	}
	if marked {
		out = f.sweepMarked(p, out[:0])
	} else {
		out = f.sweepAll(p, out[:0])
	}
	*density += 0.1 * (float64(len(out))/float64(len(dense)+1) - *density)
	return out
}

func (f *Factors) sweepAll(p pass, out []entry) []entry {
	dense, work := f.dense, 0
	k, step := len(dense)-1, -1
	if p.upwards {
		k, step = 0, 1
	}
	for ; uint(k) < uint(len(dense)); k += step {
		v := dense[k]
		if v == 0 {
			continue
		}
		dense[k] = 0
		if v *= p.diagonal[k]; negligible(v) {
			continue
		}
		out = append(out, entry{Index: int32(k), Value: v})
		line := p.lines.At(int32(k))
		for _, e := range line {
			dense[e.Index] -= v * e.Value
		}
		work += len(line)
	}
	f.work += int64(work + 4*len(out) + len(dense)/2)
	return out
}

// sweepMarked visits only positions that something has written to. A bit set
// yields them in order, so no search of the factor's graph is needed.
func (f *Factors) sweepMarked(p pass, out []entry) []entry {
	dense, marks, work := f.dense, f.marks, 0
	w, step := len(marks)-1, -1
	if p.upwards {
		w, step = 0, 1
	}
	for ; uint(w) < uint(len(marks)); w += step {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			if p.upwards {
				bit = bits.TrailingZeros64(marks[w])
			}
			marks[w] &^= 1 << (bit & 63)
			k := w<<6 | bit
			v := dense[k] * p.diagonal[k]
			dense[k] = 0
			if negligible(v) {
				continue
			}
			out = append(out, entry{Index: int32(k), Value: v})
			line := p.lines.At(int32(k))
			for _, e := range line {
				dense[e.Index] -= v * e.Value
				marks[e.Index>>6] |= 1 << (e.Index & 63)
			}
			work += len(line)
		}
	}
	f.work += int64(work + 6*len(out) + len(marks)/2)
	return out
}
