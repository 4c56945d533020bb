package tui

import (
	"errors"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/member"
)

func (f focus) askBound() {
	owners := slices.DeleteFunc(slices.Clone(f.chosen.owners), func(k model.Member) bool {
		return k.Kind == model.KindSet || (k.Kind == model.KindRow && f.work.Original().Rows[k.Index].Class() == model.ClassGeneral)
	})
	label := f.label()
	if len(owners) == 0 {
		f.tell(label + " has no bounds; x switches it off.")
		return
	}
	f.askEdit("bound of "+label, "5, >= 5, <= 5, = 5, 2..8, or file", func(answer string) error {
		values, err := parseBounds(answer)
		if err != nil {
			return err
		}
		var sides [2][]model.Member
		for _, owner := range owners {
			meant, err := f.sidesMeant(owner, values)
			if err != nil {
				return err
			}
			for _, owner.Side = range meant {
				sides[owner.Side] = append(sides[owner.Side], owner)
			}
		}
		f.edit(func() {
			f.work.Batch("bounds of "+label, func() {
				for side, members := range sides {
					f.work.SetBound(members, values.bounds[side])
				}
			})
		})
		return nil
	})
}

// typedBounds is an answer to the bound prompt. NaN restores the file's bound.
type typedBounds struct {
	bounds [2]float64
	// sides is nil for a bare number, whose side depends on what it is for.
	sides []model.Side
}

func parseBounds(answer string) (typedBounds, error) {
	answer = strings.TrimSpace(answer)
	both := []model.Side{model.Lower, model.Upper}
	if strings.EqualFold(answer, "file") {
		return typedBounds{[2]float64{math.NaN(), math.NaN()}, both}, nil
	}
	if from, to, ok := strings.Cut(answer, ".."); ok {
		lower, err := workspace.ParseBound(from)
		if err != nil {
			return typedBounds{}, err
		}
		upper, err := workspace.ParseBound(to)
		return typedBounds{[2]float64{lower, upper}, both}, err
	}
	var sides []model.Side
	for _, relation := range []struct {
		sign  string
		sides []model.Side
	}{{">=", both[:1]}, {"≥", both[:1]}, {">", both[:1]}, {"<=", both[1:]}, {"≤", both[1:]}, {"<", both[1:]}, {"=", both}} {
		if rest, ok := strings.CutPrefix(answer, relation.sign); ok && sides == nil {
			answer, sides = rest, relation.sides
		}
	}
	value, err := workspace.ParseBound(strings.TrimSpace(answer))
	return typedBounds{[2]float64{value, value}, sides}, err
}

// sidesMeant says which bounds of a row or column an answer is for. A bare
// number is for the chosen side, the only bound, or both sides of an equality.
func (f focus) sidesMeant(owner model.Member, typed typedBounds) ([]model.Side, error) {
	switch {
	case typed.sides != nil:
		return typed.sides, nil
	case f.chosen.exact && owner.Side.IsBound():
		return []model.Side{owner.Side}, nil
	case f.chosen.side != nil:
		return []model.Side{*f.chosen.side}, nil
	}
	from, to := f.work.Bound(member.On(owner, model.Lower)), f.work.Bound(member.On(owner, model.Upper))
	switch {
	case from == to:
		return []model.Side{model.Lower, model.Upper}, nil
	case math.IsInf(from, 0) == math.IsInf(to, 0):
		return nil, errors.New("which bound of " + f.catalogue.labels.Label(owner) + "? Start with >= or <=, or give both as 2..8")
	case math.IsInf(to, 0):
		return []model.Side{model.Lower}, nil
	}
	return []model.Side{model.Upper}, nil
}
