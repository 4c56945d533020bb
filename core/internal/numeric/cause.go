package numeric

// ScreenShare is the part of its terms within which a certificate's sum counts as
// zero when it screens a hypothesis. It covers the rounding that a checked certificate may hold.
const ScreenShare = 1e-9

// PromptFormulaTerms is the most terms of a family whose formula is surveyed at once. The survey takes
// some 2,000 units of work a term, so a larger family waits until no plain slip in a number has cured.
const PromptFormulaTerms = 150_000

// The work of a search for causes.
var (
	// CauseSearch bounds all the trials of one search, and CauseTrial each of them.
	CauseSearch = Budget{Base: 8e8, PerEntry: 3000}
	CauseTrial  = Budget{Base: 1e8, PerEntry: 2000}
	// BriefTrial bounds a trial that only weighs a cause, or tries a less likely one. It allows for row generation.
	BriefTrial = Budget{Base: 2e7, PerEntry: 130}
	// OtherCauses bounds the search once the likeliest cause is known.
	OtherCauses = Budget{Base: 1.3e8, PerEntry: 20}
	// RivalCauses bounds it once some odd numbers are known to cure, which on a large model leaves few trials.
	RivalCauses = Budget{Base: 8e8, PerEntry: 150}
	// LongTrial bounds the second trial of the best hypothesis.
	LongTrial = Budget{Base: 6e8, PerEntry: 2000}
	// CappedCauses bounds it where one cap makes a conflict of the whole model, as each trial is then a long solve.
	CappedCauses = Budget{Base: 8e8, PerEntry: 600}
	// CureOptima bounds the solves that find the optimum of every cure.
	CureOptima = Budget{Base: 3e8, PerEntry: 300}
	// TrialSetUp is charged for each trial, to copy the model and check the answer.
	TrialSetUp = Budget{Base: 1e6, PerEntry: 150}
)

// EditWork is charged for each edit that is made and held against the known proofs.
const EditWork = 500
