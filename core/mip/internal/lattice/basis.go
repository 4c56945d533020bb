package lattice

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/internal/lists"
)

// vector is a row of whole numbers.
type vector []big.Int

func (v vector) scale(by *big.Int) {
	for k := range v {
		v[k].Mul(&v[k], by)
	}
}

func (v vector) addMultiple(other vector, by *big.Int) {
	var product big.Int
	for k := range v {
		v[k].Add(&v[k], product.Mul(&other[k], by))
	}
}

// divideByContent removes the common factor of the entries.
func (v vector) divideByContent() {
	var content big.Int
	for k := range v {
		content.GCD(nil, nil, &content, &v[k])
	}
	if content.Sign() != 0 {
		for k := range v {
			v[k].Quo(&v[k], &content)
		}
	}
}

// eliminate returns rows that span the combinations free of the first count
// columns, without those columns.
func eliminate(ctx context.Context, rows []vector, count int) []vector {
	for column := range count {
		at := slices.IndexFunc(rows, func(row vector) bool { return row[column].Sign() != 0 })
		if ctx.Err() != nil {
			return nil
		}
		if at < 0 {
			continue
		}
		pivot := rows[at]
		rows = slices.Delete(rows, at, at+1)
		for _, row := range rows {
			if factor := new(big.Int).Neg(&row[column]); factor.Sign() != 0 {
				row.scale(&pivot[column])
				row.addMultiple(pivot, factor)
				row.divideByContent()
			}
		}
	}
	return lists.Map(rows, func(row vector) vector { return row[count:] })
}

// saturate returns a basis of all the whole vectors in the span of the rows.
// Euclid's steps on columns bring A to the echelon form AU = [H 0] with U
// unimodular; then A = H·U⁻¹, and the leading rows of U⁻¹ are that basis.
func saturate(ctx context.Context, rows []vector, size int) []vector {
	inverse := make([]vector, size)
	for k := range inverse {
		inverse[k] = make(vector, size)
		inverse[k][k].SetInt64(1)
	}
	rank := 0
	for i, row := range rows {
		for rank < size && ctx.Err() == nil {
			smallest := smallestEntry(row, rank)
			if smallest < 0 {
				break
			}
			for _, r := range rows[i:] {
				r[rank], r[smallest] = r[smallest], r[rank]
			}
			inverse[rank], inverse[smallest] = inverse[smallest], inverse[rank]
			if reduceColumns(rows[i:], inverse, rank) {
				rank++
				break
			}
		}
	}
	return inverse[:rank]
}

// smallestEntry returns the place, from first on, of the smallest entry that is not zero, or -1.
func smallestEntry(row vector, first int) int {
	found := -1
	for k := first; k < len(row); k++ {
		if row[k].Sign() != 0 && (found < 0 || row[k].CmpAbs(&row[found]) < 0) {
			found = k
		}
	}
	return found
}

// reduceColumns leaves remainders in the first row beyond the pivot column, and reports whether all are zero.
func reduceColumns(rows, inverse []vector, pivot int) bool {
	var quotient, product big.Int
	for k := pivot + 1; k < len(inverse); k++ {
		if quotient.Quo(&rows[0][k], &rows[0][pivot]).Sign() == 0 {
			continue
		}
		for _, row := range rows {
			row[k].Sub(&row[k], product.Mul(&quotient, &row[pivot]))
		}
		inverse[pivot].addMultiple(inverse[k], &quotient)
	}
	return smallestEntry(rows[0], pivot+1) < 0
}

// shorten subtracts whole multiples of the vectors from one another while that
// makes them shorter, which keeps them a basis.
func shorten(basis []vector) [][]float64 {
	short := make([][]float64, len(basis))
	for i, v := range basis {
		short[i] = make([]float64, len(v))
		for k := range v {
			short[i][k], _ = v[k].Float64()
		}
	}
	for pass, changed := 0, true; changed && pass < 20; pass++ {
		changed = false
		for i, a := range short {
			for k, b := range short {
				if share := floats.Dot(a, b) / floats.Dot(b, b); i != k && math.Abs(share) > 0.51 {
					floats.AddScaled(a, -math.Round(share), b)
					changed = true
				}
			}
		}
	}
	return short
}
