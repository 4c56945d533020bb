package cause

import (
	"infeas/core/labels"
	"infeas/core/model"
)

// analyser looks for one kind of slip. A [pass] calls each of its functions that
// is set on every selection that has a part in the trouble. The function notes
// what it observes there, and proposes edits with the features that bear on them.
type analyser struct {
	// Name is that of its feature in the table of weights. Doc states the slip, as a report does when it is likely.
	Name, Doc string
	Kind      Kind

	// Numbers is called on an entry of a table, on a series in it, and on the whole.
	Numbers func(*pass, *group)
	Member  func(*pass, model.Member)
	Row     func(*pass, int)
	Rows    func(*pass, *labels.Family)
	Columns func(*pass, *labels.Family, model.Side)
	// Whole is called once.
	Whole func(*pass)
}

var analysers = []*analyser{
	{Name: "unit", Doc: "A wrong unit or decimal point", Kind: Unit, Numbers: guessUnit},
	{Name: "table's unit", Doc: "A wrong unit", Kind: Unit, Numbers: guessTableUnit},
	{Name: "sign", Doc: "A wrong sign", Kind: Sign, Numbers: guessSign},
	{Name: "table's sign", Doc: "Data with the wrong sign", Kind: Sign, Numbers: guessTableSign},
	{Name: "value", Doc: "A wrong number", Kind: Value, Numbers: guessValue},
	{Name: "gap", Doc: "A gap in the data", Kind: Missing, Numbers: guessGap},
	{Name: "failed join", Doc: "Data that a look-up did not find", Kind: Missing, Numbers: guessFailedJoin},
	{Name: "doubled", Doc: "Data counted twice", Kind: Doubled, Numbers: guessDoubled, Rows: guessDoubledTerms},
	{Name: "inverse", Doc: "Multiplying in the place of dividing", Kind: Inverse, Numbers: guessInverse},
	{Name: "complement", Doc: "A share in the place of the rest", Kind: Inverse, Numbers: guessComplement},
	{Name: "stray bound", Doc: "A bound that should not be there", Kind: Domain, Numbers: guessStrayBound},
	{Name: "row's sense", Doc: "A row with the wrong sense", Kind: Direction, Numbers: guessRowSense},
	{Name: "same limit", Numbers: observeSameLimit},
	{Name: "crossed bounds", Doc: "Swapped bounds", Kind: Swap, Member: guessCrossedBounds},
	{Name: "default bound", Member: observeDefaultBound},
	{Name: "lone row", Member: observeLoneRow},
	{Name: "swapped series", Doc: "A least and a most in each other's places", Kind: Swap, Whole: guessSwappedSeries},
	{Name: "empty sum", Doc: "A row that sums over nothing", Kind: Empty, Row: guessEmptySum},
	{Name: "large term", Row: observeLargeTerm},
	{Name: "row's terms", Doc: "A term that is missing or misplaced", Kind: Term, Row: guessTerms},
	{Name: "unused column", Doc: "A term that is missing", Kind: Term, Row: guessUnusedColumn},
	{Name: "direction", Doc: "A limit that points the wrong way", Kind: Direction, Rows: guessDirection},
	{Name: "equality", Doc: "An equality in the place of a limit", Kind: Equality, Rows: guessEquality},
	{Name: "formula's sign", Doc: "A wrong sign in a formula", Kind: Sign, Rows: guessFormulaSign},
	{Name: "formula's index", Doc: "An index that is off by one", Kind: Index, Rows: guessShift},
	{Name: "formula's term", Doc: "A term left out of a formula", Kind: Term, Rows: guessMissingBlock},
	{Name: "wrong set", Doc: "A sum over the wrong set", Kind: WrongSet, Rows: guessWrongSet},
	{Name: "big M", Doc: "A big M that is too small", Kind: BigM, Rows: guessBigM},
	{Name: "switch's sign", Doc: "A big M with the wrong sign", Kind: Sign, Rows: guessSwitchSign},
	{Name: "first period", Doc: "A first period that is tied to the last", Kind: Boundary, Whole: guessWrapAround},
	{Name: "surplus rows", Doc: "Rows that should not exist", Kind: Surplus, Rows: guessSurplusRows},
	{Name: "self pairs", Doc: "Rows that pair an item with itself", Kind: Surplus, Whole: guessSelfPairs},
	{Name: "stale rule", Doc: "A rule that no longer applies", Kind: Surplus, Rows: guessStaleRule},
	{Name: "binary", Doc: "A quantity that is declared binary", Kind: Domain, Columns: guessNotBinary},
	{Name: "integer", Doc: "A quantity that is declared integer", Kind: Domain, Columns: guessNotInteger},
	{Name: "non-negative", Doc: "A column that should be free", Kind: Domain, Columns: guessFree},
	{Name: "objective's sense", Doc: "An objective with the wrong sense", Kind: Sense, Whole: guessObjectiveSense},
}
