package main

import (
	"maps"
	"math"

	"infeas/core/labels"
	"infeas/core/model"
)

// item is a row or a column, by the part of its name that a mistake leaves alone.
type item struct {
	kind model.Kind
	name string
}

// numbers holds an item's bounds under "<" and ">", its integrality under "#", and its coefficients under their columns' names.
type numbers map[string]float64

func itemOf(m *model.Model, k model.Member) item { return item{k.Kind, labels.Key(m.NameOf(k))} }

func numbersOf(m *model.Model, k model.Member) numbers {
	if k.Kind == model.KindColumn {
		c := &m.Columns[k.Index]
		return numbers{">": c.Lower, "<": c.Upper, "#": map[bool]float64{true: 1}[c.Integer]}
	}
	row := &m.Rows[k.Index]
	n := numbers{">": row.Lower, "<": row.Upper}
	for _, t := range row.Terms {
		n[" "+labels.Key(m.Columns[t.Col].Name)] = t.Coef
	}
	return n
}

// truth tells a faulty model's rows and columns from those of the model that was meant.
type truth struct {
	good, bad *model.Model
	meant     map[item]model.Member
}

func newTruth(good, bad *model.Model) *truth {
	t := &truth{good, bad, map[item]model.Member{}}
	for kind, count := range map[model.Kind]int{model.KindRow: len(good.Rows), model.KindColumn: len(good.Columns)} {
		for index := range count {
			k := model.Member{Kind: kind, Index: index}
			t.meant[itemOf(good, k)] = k
		}
	}
	return t
}

// of returns the numbers that a member should have, or nil if it should not exist.
func (t *truth) of(k model.Member) numbers {
	if meant, found := t.meant[itemOf(t.bad, k)]; found {
		return numbersOf(t.good, meant)
	}
	return nil
}

func isClose(a, b float64) bool {
	return a == b || !math.IsInf(a-b, 0) && math.Abs(a-b) <= 1e-6*max(math.Abs(a), math.Abs(b))
}

func differences(a, b numbers) (names []string) {
	all := maps.Clone(a)
	maps.Copy(all, b)
	for name := range all {
		if !isClose(a[name], b[name]) {
			names = append(names, name)
		}
	}
	return names
}

// saysTheSame reports whether two items are equal, or are rows of which one is a multiple of the other.
func saysTheSame(a, b numbers) bool {
	for name, coef := range b {
		if name[0] == ' ' && a[name] != 0 {
			scale := coef / a[name]
			a = maps.Clone(a)
			for name := range a {
				a[name] *= scale
			}
			if scale < 0 {
				a["<"], a[">"] = a[">"], a["<"]
			}
			break
		}
	}
	return len(differences(a, b)) == 0
}

// isNearer reports whether a number moves towards its true value.
func isNearer(was, now, meant float64) bool {
	switch {
	case isClose(was, meant) || isClose(now, meant):
		return isClose(now, meant)
	case meant == 0:
		return now*was >= 0 && math.Abs(now) < math.Abs(was)
	case math.IsInf(meant, 0):
		return now > was == (meant > 0)
	case now*meant <= 0 || math.IsInf(now, 0):
		return false
	}
	return was*meant <= 0 || math.IsInf(was, 0) || math.Abs(math.Log(now/meant)) < math.Abs(math.Log(was/meant))
}

func (t *truth) isFaulty(k model.Member) bool {
	meant := t.of(k)
	return meant == nil || !saysTheSame(numbersOf(t.bad, k), meant)
}

// mends reports whether an edited model brings a member nearer to what was meant.
func (t *truth) mends(edited *model.Model, k model.Member) bool {
	was, now, meant := numbersOf(t.bad, k), numbersOf(edited, k), t.of(k)
	if meant == nil {
		return k.Kind == model.KindRow && math.IsInf(now[">"], -1) && math.IsInf(now["<"], 1)
	}
	if k.Kind == model.KindRow && saysTheSame(now, meant) {
		return !saysTheSame(was, meant)
	}
	return mostly(differences(was, now), 1, func(name string) bool { return isNearer(was[name], now[name], meant[name]) })
}

// mostly reports whether the items that meet a condition outnumber the others by a margin.
func mostly[T any](items []T, margin int, holds func(T) bool) bool {
	lead := 0
	for _, item := range items {
		if lead--; holds(item) {
			lead += 2
		}
	}
	return len(items) > 0 && lead >= margin
}
