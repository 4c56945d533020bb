package numeric

// The tolerances of a repair.
const (
	// RepairPrimal is the simplex's tolerance, unless the caller's own is finer still.
	RepairPrimal = 1e-8
	// RepairFine and RepairFinest replace it in turn on a borderline model.
	RepairFine   = 1e-10
	RepairFinest = 1e-12
	// RepairNoise is the amount that the simplex may leave on a bound that need not
	// move, and RepairNoiseShare how small it must also be beside the shortest move.
	RepairNoise      = 1e-9
	RepairNoiseShare = 1e-3
	// RepairDecimalShare is the share of a move by which a level may miss a short decimal and be written as it.
	RepairDecimalShare = 1e-11
	// RepairZeroSlope is the reduced cost, at costs near 1, that an optimal face takes for zero.
	RepairZeroSlope = 1e-9
	// RepairDualSlack is the reduced cost that a lower bound forgives for having the wrong sign.
	RepairDualSlack = 1e-6
	// RepairDualNoiseShare is the part of the largest dual that a reduced cost may have the wrong sign by, without refinement.
	RepairDualNoiseShare = 1e-13
	// RepairCostSpread is the least share of the largest cost that can be told from zero.
	RepairCostSpread = 1e-12
	// RepairCancelShare is the share of its terms below which a column's multiplier in a ray is zero.
	RepairCancelShare = 1e-9
	// RepairSlowShare is the rise of the largest move below which its minimisation is near its end.
	RepairSlowShare = 1e-4
	// RepairLastDigitShare is a share of a number just above its rounding error.
	RepairLastDigitShare = 0x1p-50
	// RepairReweightShare is the least part of its price that reweighting leaves a bound.
	RepairReweightShare = 1e-4
)

// The budgets of a repair, in the simplex's units of work unless they count nodes or steps.
const (
	// RepairCountWork is all that the search for the least count spends when it has no deadline.
	RepairCountWork = 2e9
	// RepairFirstTurnWork and RepairLongestTurnWork limit what its heuristic spends before the proof has a turn.
	RepairFirstTurnWork   = 1e6
	RepairLongestTurnWork = 5e7
	// RepairHittingWork is what one hitting set may cost at first. Later it may cost half of all before it.
	RepairHittingWork = 1e8
	// RepairTrialWork, and RepairTrialSolves times the work before it, ends one solve of a search.
	RepairTrialWork   = 1e8
	RepairTrialSolves = 3
	// RepairStallWorkPerEntry is the work after which a solve for the largest move has stalled.
	RepairStallWorkPerEntry = 30000
	// RepairAnotherEntries limits the search for another repair: it is solves times nonzeros.
	RepairAnotherEntries = 2e6
	// RepairCoupledNonzeros is the size from which a model with a coupling row is first solved with hard bounds.
	RepairCoupledNonzeros = 20_000
	// RepairPresolveRows is the size from which any other model is.
	RepairPresolveRows = 10_000
	// RepairTieSteps and RepairTieNodes limit a stage that only chooses among equally good repairs.
	RepairTieSteps = 50
	RepairTieNodes = 2000
	// RepairFairNodes limits each search for the next largest move, unless there is a deadline.
	RepairFairNodes = 5000
	// RepairLeastNodeWork is allowed for a node, however small the model.
	RepairLeastNodeWork = 20000
	// RepairProbeNodes limits the test of a set of moves, and RepairQuickNodes a test that may as well fail.
	RepairProbeNodes = 50000
	RepairQuickNodes = 200
)
