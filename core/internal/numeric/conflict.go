package numeric

// The budgets of the search for a small linear conflict.
const (
	// ShrinkWorkPerMember is the work of a quick local search for each member of the conflict, up to [ShrinkBudget].
	ShrinkWorkPerMember = 20_000
	// LeastShrinkWorkPerMember is the least work in which a local search can hope to move.
	LeastShrinkWorkPerMember = 1500
	// MostSmallestWork limits [SmallestBudget].
	MostSmallestWork = 0.6 * Second
	// BriefMinimumWork is for the proof of least size before the long local searches.
	BriefMinimumWork = Second / 25
	// LongMinimumWork is for that proof after them.
	LongMinimumWork = Second
	// ProtectedWork is for putting protected members in the place of others.
	ProtectedWork = Second / 25
	// EnumerationWork is the work after which a search for all conflicts gives up if
	// it has found nothing new. Showing that none is left can take exponentially many solves.
	EnumerationWork = 10 * Second
)

var (
	// ShrinkBudget limits a quick local search.
	ShrinkBudget = Budget{Base: 1.5e6, PerEntry: 60}
	// SmallestBudget is for each local search when the smallest conflict is wanted.
	SmallestBudget = Budget{Base: Second / 25, PerEntry: 1500}
)

// The budgets of the deletion filter on members that only a search refutes.
const (
	// MostTrialWork is the limit at which a trial is given up for good.
	MostTrialWork = 200 * Second
	// OrderWork goes to the first order of deletion before others are tried.
	OrderWork = Second / 5
	// OrderProofs is how many times the work of the first proofs is added to that.
	OrderProofs = 1000
	// SetUpPerEntry is what a search costs before it counts any work.
	SetUpPerEntry = 100
	// RotationRewardPerEntry is the further work that rotation earns with each new witness.
	RotationRewardPerEntry = 4
)

var (
	// FirstTrialBudget is the limit of a trial until a proof has needed more.
	FirstTrialBudget = Budget{Base: Second / 100, PerEntry: 1000}
	// RotationBudget is for the rotations from one point.
	RotationBudget = Budget{PerEntry: 300}
	// ReoptimiseBudget is for the linear solves from one point, beyond the work that finding it took.
	ReoptimiseBudget = Budget{Base: Second / 500, PerEntry: 200}
	// WitnessBudget is for one witness that is found by itself.
	WitnessBudget = Budget{Base: 4 * Second, PerEntry: 5000}
)

// RemedyWork is for all the solves of one kind that work out a conflict's remedies, after the first.
const RemedyWork = 0.3 * Second

// ConvexRemedyWork replaces it on a convex quadratic model, where every solve is cold.
const ConvexRemedyWork = 5 * Second

var (
	// FirstRemedyBudget is for the first, which may be cold.
	FirstRemedyBudget = Budget{Base: 1.2 * Second, PerEntry: 1500}
	// RemedySearchBudget is for one of them that is not linear.
	RemedySearchBudget = Budget{Base: Second / 100, PerEntry: 2000}
)
