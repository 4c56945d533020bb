package workspace

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
)

// Setting is one of the numbers that say how a bound may move in a repair.
type Setting int

// The settings, each with the values that a person may type for it.
const (
	// Weight is a number, never, or *FACTOR to multiply the weight that there is.
	Weight Setting = iota
	// Cap is a distance, a percentage of the bound such as 20%, or inf.
	Cap
	// Priority is a whole number. Bounds of a higher one give way last.
	Priority
	settingCount
)

// String returns "weight", "cap" or "priority".
func (s Setting) String() string { return [...]string{"weight", "cap", "priority"}[s] }

// defaults holds each setting's value where nothing was said.
var defaults = [settingCount]float64{Weight: 1, Cap: model.Inf, Priority: 0}

// mostPriority keeps a date, which a spreadsheet may save as a count of days, from passing for a priority.
const mostPriority = 9999

// value is a setting as it was typed. A cap of p per cent is the number −p.
type value struct {
	number float64
	// times says that the number multiplies a weight.
	times bool
}

// after returns what becomes of an earlier number.
func (v value) after(old float64) float64 {
	switch {
	case !v.times:
		return v.number
	case old < 0:
		return relax.Never
	default:
		return plainWeight(old * v.number)
	}
}

func (s Setting) parse(typed string) (v value, err error) {
	trimmed := strings.TrimSpace(typed)
	factor, times := strings.CutPrefix(trimmed, "*")
	percent, isShare := strings.CutSuffix(trimmed, "%")
	var ok bool
	switch {
	case s == Weight && times:
		if v.number, v.times = parseNumber(factor); !v.times || v.number <= 0 || v.number >= infiniteFrom {
			err = fmt.Errorf("%q is no factor; expected a number above 0, as in *10", typed)
		}
	case s == Weight:
		v.number, err = ParseWeight(typed)
	case s == Cap:
		if v.number, ok = parseNumber(percent); !ok || v.number < 0 || isShare && v.number >= infiniteFrom {
			err = fmt.Errorf("%q is no cap; expected a distance of 0 or more, a share such as 20%%, or inf", typed)
		} else if isShare && v.number > 0 {
			v.number = -v.number
		}
	default:
		if v.number, ok = parseNumber(typed); !ok || v.number != math.Trunc(v.number) || math.Abs(v.number) > mostPriority {
			err = fmt.Errorf("%q is no priority; expected a whole number from -%d to %[2]d", typed, mostPriority)
		}
	}
	v.number += 0 // never -0
	return v, err
}

// spell is the inverse of parse. NaN, which stands for no value, is empty.
func (s Setting) spell(v value) spelled {
	switch {
	case v.times:
		return "*" + spell(v.number)
	case s == Weight && v.number < 0:
		return "never"
	case s == Cap && v.number < 0:
		return spell(-v.number) + "%"
	default:
		return spell(v.number)
	}
}

func spell(number float64) spelled {
	switch {
	case math.IsNaN(number):
		return ""
	case math.IsInf(number, 0):
		return spelled(strings.ToLower(strings.TrimPrefix(fmt.Sprint(number), "+")))
	default:
		return spelled(strconv.FormatFloat(number, 'g', -1, 64))
	}
}

// settings holds the settings of a rule or a member as their file has them. Any may be empty.
type settings struct {
	Weight   spelled `json:"weight,omitempty"`
	Cap      spelled `json:"cap,omitempty"`
	Priority spelled `json:"priority,omitempty"`
}

func (all *settings) of(s Setting) *spelled {
	return [...]*spelled{&all.Weight, &all.Cap, &all.Priority}[s]
}

// each calls use with every setting that is given, up to the first that does not parse.
func (all *settings) each(use func(Setting, value)) error {
	for s := range settingCount {
		if word := *all.of(s); word != "" {
			v, err := s.parse(string(word))
			if err != nil {
				return err
			}
			use(s, v)
		}
	}
	return nil
}

// setting returns the number of a member's own, or else that which the rules give it.
func (w *Workspace) setting(s Setting, slot int32) float64 {
	if own := w.layers[s].at(slot); !math.IsNaN(own) {
		return own
	}
	return w.ruled()[s].at(slot)
}

// setOwn gives one bound a setting, which is kept only if the rules give another.
func (w *Workspace) setOwn(s Setting, slot int32, number float64) {
	if number == w.ruled()[s].at(slot) {
		number = blanks[s]
	}
	w.setSlot(layerID(s), slot, number)
}

func (w *Workspace) weighMembers(members []model.Member, s Setting, v value) {
	w.editBounds(s.String(), members, func(k model.Member) {
		slot := slotOf(w.original, k)
		w.setOwn(s, slot, v.after(w.setting(s, slot)))
	})
}

// WeighMembers is [Workspace.Weigh] for some bounds alone. It makes no rule.
func (w *Workspace) WeighMembers(members []model.Member, s Setting, typed string) error {
	v, err := s.parse(typed)
	if err == nil {
		w.weighMembers(members, s, v)
	}
	return err
}

// Typed returns a setting of bound k as a person types it, such as never or 20%.
func (w *Workspace) Typed(k model.Member, s Setting) string {
	return string(s.spell(value{number: w.setting(s, slotOf(w.original, k))}))
}
