package numeric

import "math"

// IsWhole reports whether v is an integer or infinite.
func IsWhole(v float64) bool { return v == math.Round(v) }

// Branch and bound.
const (
	// TreeAbsoluteGap is the gap that closes a node when the objective is near zero, for costs of at least 1.
	TreeAbsoluteGap = 1e-7
	// TreeLeastGain keeps a product of pseudocosts from losing one factor when the other is zero.
	TreeLeastGain = 1e-6
	// TreeLeastMove is the least distance over which a gain says something of a pseudocost.
	TreeLeastMove = 1e-4
	// TreeStepShare is the part of the objective's step by which a bound may pass a multiple of it from rounding.
	TreeStepShare = 1e-4
	// TreeNear is the difference that a heuristic takes for none. No verdict rests on it.
	TreeNear = 1e-3
	// TreeUsualViolation is the most that a point on linear rows may miss without a note. Another search might refute the model.
	TreeUsualViolation = 1e-10
	// TreeLeastMultiplier is the size below which a multiplier is left out of a sum of rows.
	TreeLeastMultiplier = 1e-13
	// TreeLeastTightening is the least change of a continuous bound that propagation passes on.
	TreeLeastTightening = 1e-5
	// TreeLeastPivotShare is the least size of presolve's pivot beside the largest coefficient of its equation.
	TreeLeastPivotShare = 1e-3
	// TreeExtremeCoefficient is the size, and the inverse of the size, past which presolve leaves a coefficient's row alone.
	TreeExtremeCoefficient = 1e6
	// TreeLeastExcess is the least change, and share, for which presolve alters a coefficient.
	TreeLeastExcess = 1e-4
)

// Cutting planes.
const (
	// CutLeastEfficacy is the distance by which a cut must pass the point.
	CutLeastEfficacy = 1e-4
	// CutLeastCoefficientShare is the least size of a coefficient, beside the cut's largest.
	CutLeastCoefficientShare = 1e-6
	// CutPaddingShare of the sizes summed into a cut's limit is added to it.
	CutPaddingShare = 1e-11
	// CutWholeWithin is the error up to which a coefficient counts as a whole number.
	CutWholeWithin = 1e-12
	// CutLeastFraction keeps a right side away from whole numbers, where rounding is unsafe.
	CutLeastFraction = 1e-4
	// CutLeastRemainder lets a smaller fraction pass, if it comes to this much before division by a big M.
	CutLeastRemainder = 0.01
	// CutAtBound is the distance from a bound, and the size of a divisor, that counts as none.
	CutAtBound = 1e-6
	// CutMultiplierRange limits the size, and its inverse, of the multiplier of an aggregated row.
	CutMultiplierRange = 1e5
)

// The budgets of branch and cut.
const (
	// TreeAllowancePerEntry is the work that a technique may spend before it has to be in proportion to the rest.
	TreeAllowancePerEntry = 200
	// TreeSetupPerEntry is what it counts for to set up a relaxation.
	TreeSetupPerEntry = 20
	// TreeExactWork limits the elimination of integer equations, and the dynamic programming of knapsacks.
	TreeExactWork = 50_000_000
	// TreeReportWork is the work between two reports of progress.
	TreeReportWork = 5_000_000
	// TreeSubMIPNodes limits the search of a neighbourhood.
	TreeSubMIPNodes = 200
	// TreeUnboundedNodes limits the search for a point in a node whose relaxation is unbounded.
	TreeUnboundedNodes = 100_000
	// TreeGenerationRounds and TreeGenerationNodes limit the rounds of row generation, and each search in it.
	TreeGenerationRounds = 40
	TreeGenerationNodes  = 3000
)

// TreeRepairBudget limits the simplex when it completes the integers of an earlier point.
var TreeRepairBudget = Budget{PerEntry: 1000}

// OneIf returns 1 if the condition holds, and else 0.
func OneIf[N int | float64](condition bool) N {
	if condition {
		return 1
	}
	return 0
}
