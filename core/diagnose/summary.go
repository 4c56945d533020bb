package diagnose

import (
	"infeas/core/model"
	"infeas/core/relax"
)

// Summary sets repairs side by side, by family. A workspace makes it, and reports lay it out.
type Summary struct {
	// Repairs holds the pinned repairs, and last the present one if there is any.
	Repairs []Outcome
	// Families holds the user's groups, then the families of rows, then those of columns.
	// The order does not depend on any repair. A family that lies wholly in groups is
	// left out; one that lies partly in them is whole, so lines may overlap.
	Families []FamilyLine
}

// Outcome is how one repair was asked for, and what it achieved.
type Outcome struct {
	// Name is empty for the present repair.
	Name           string
	Metric         relax.Metric
	Mode           relax.Objective
	Relative, Fair bool
	// Value is the metric of the moves, and Optimal says that the repair is proven best.
	Value   float64
	Optimal bool
	// Moved counts the moves.
	Moved int
	// Objective is the model's own objective at the repair. Unless it is
	// Optimised, an equally cheap repair may have a far better one.
	Objective float64
	Optimised bool
	// Stale says that the repair was pinned on another version of the model.
	Stale bool
}

// FamilyLine is a family or a group, with its settings and its moves.
type FamilyLine struct {
	Name string
	// Selector picks the line's members, in this version of the model and in later
	// ones. It is empty for a family that only a pinned repair knows.
	Selector string
	Group    bool
	// Kind is that of a family's members.
	Kind model.Kind
	// Members holds the bounds that a repair could move, and Protected counts those that it may not.
	Members   []model.Member
	Protected int
	// Weight, Cap and Priority are as a person types them, such as never, 20% and 3, or
	// else "mixed". Cap and Priority are those of the bounds that may move, and empty if none may.
	Weight, Cap, Priority string
	// Moves holds a tally for each of [Summary.Repairs].
	Moves []Tally
}

// Tally sums up the moves that one repair makes in one family.
type Tally struct {
	Count int
	// Total adds up the distances moved.
	Total float64
	// Worst is the signed move with the largest [relax.Move.Share], which is WorstShare. WorstBound is the bound that it leaves.
	Worst, WorstShare, WorstBound float64
	WorstLabel                    string
}
