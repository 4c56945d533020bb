package explain

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// owners groups the members of a small conflict by row, column or set, in depth-first
// order from the lead, where two are neighbours if they share a column.
func (s *story) owners() (owners [][]model.Member) {
	if !s.isSmall() {
		return nil
	}
	left := slices.Concat(s.lead.Members, s.rest)
	var reached [][]int
	for len(left) > 0 {
		next := -1
		for back := len(reached) - 1; next < 0 && back >= 0 && len(owners) >= len(s.lead.Members); back-- {
			next = s.nextLink(left, reached[back])
		}
		k := left[max(next, 0)]
		var own []model.Member
		own, left = lists.Partition(left, func(other model.Member) bool { return other.Kind == k.Kind && other.Index == k.Index })
		slices.SortFunc(own, model.Member.Compare)
		owners, reached = append(owners, own), append(reached, s.columnsIn(k))
	}
	return owners
}

// nextLink returns the place of a member that uses one of the columns, a bound if there is one, or -1.
func (s *story) nextLink(members []model.Member, columns []int) int {
	links := func(k model.Member) bool {
		return slices.ContainsFunc(s.columnsIn(k), func(j int) bool { return slices.Contains(columns, j) })
	}
	if at := slices.IndexFunc(members, func(k model.Member) bool { return k.Kind == model.KindColumn && links(k) }); at >= 0 {
		return at
	}
	return slices.IndexFunc(members, links)
}

// columnsIn returns the first hundred columns of a member.
func (s *story) columnsIn(k model.Member) (columns []int) {
	const mostCompared = 100
	row := &model.Row{Terms: s.termsOf(k)}
	if k.Kind == model.KindRow {
		row = &s.model.Rows[k.Index]
	}
	for j := range row.Columns() {
		if columns = append(columns, j); len(columns) == mostCompared {
			break
		}
	}
	return columns
}

func (s *story) termsOf(k model.Member) []model.Term {
	switch k.Kind {
	case model.KindRow:
		return s.model.Rows[k.Index].Terms
	case model.KindColumn:
		return []model.Term{{Col: k.Index, Coef: 1}}
	default:
		return s.model.Sets[k.Index].Terms
	}
}

// memberLines gives a line to each row, column or set of a small conflict. Three or
// more neighbouring columns of one family share a line if they have the same bounds.
func (s *story) memberLines() (lines []Line) {
	for owners := s.owners(); len(owners) > 0; {
		k, run := owners[0][0], 1
		line := Line{Name: s.brief.name(k), Says: s.demands(owners[0]), Members: owners[0]}
		for k.Kind == model.KindColumn && run < len(owners) && s.labels.Family(owners[run][0]) == s.labels.Family(k) && s.demands(owners[run]) == line.Says {
			run++
		}
		switch {
		case run >= 3:
			line.Members = slices.Concat(owners[:run]...)
			line.Name, line.Note = s.spanOf(s.scope, line.Members, false), text.Counted(run, "column")
			owners = owners[run-1:]
		case k.Kind == model.KindSet:
			line.Says = s.brief.algebra(k, mostNamed)
		case k.Kind == model.KindRow:
			line.Says = s.gist(s.algebraWriter(k), k, line.Says)
		}
		lines, owners = append(lines, line), owners[1:]
	}
	return lines
}

// demands says what members of one family ask, side by side: "≥ 0, ≤ 5, integer".
func (s *story) demands(members []model.Member) string {
	var sides [model.Ordered + 1][]model.Member
	for _, k := range members {
		if isEquality(s.model, k) {
			k.Side = model.Lower
		}
		sides[k.Side] = append(sides[k.Side], k)
	}
	var demands []string
	for _, side := range sides {
		if len(side) == 0 {
			continue
		}
		demand, bound := asWritten(s.model, side...), s.model.Bound(side[0])
		if relation, found := strings.CutSuffix(demand, " "+text.Number(bound)); found && len(side) == 1 {
			demand = relation + " " + s.number(bound)
		}
		demands = append(demands, demand)
	}
	if says := strings.Join(demands, ", "); says != "≥ 0, ≤ 1, integer" {
		return says
	}
	return "binary"
}

// chain writes a proof that hands one bound on from column to column as one
// inequality: "Together: 5 ≤ build ≤ 2 suspend - 1 ≤ 0". It is empty for any other proof.
func (s *story) chain() string {
	path := s.path()
	if len(path) < 3 {
		return ""
	}
	first := s.termsOf(path[0])[0]
	scale, column, offset := s.multiplier[path[0]]*first.Coef, first.Col, 0.0
	start := s.stake[path[0]] / scale
	links := []string{text.Number(start), s.brief.column(column)}
	for _, k := range path[1 : len(path)-1] {
		terms := s.termsOf(k)
		next := terms[0]
		if next.Col == column {
			next = terms[1]
		}
		column, offset = next.Col, offset-s.stake[k]/scale
		var link sum
		link.add(rounded(s.multiplier[k]*next.Coef/scale), s.brief.column(column))
		if offset != 0 {
			link.add(math.Copysign(1, offset), text.Digits(math.Abs(offset), computedDigits))
		}
		links = append(links, link.String())
	}
	end := start - s.finding.Certificate.Gap/scale
	if math.Abs(end) <= numeric.SameShare*math.Abs(start) {
		end = 0
	}
	links = append(links, text.Near(end, start, computedDigits))
	chain := strings.Join(links, choose(scale > 0, " ≤ ", " ≥ "))
	// A chain is worth showing only if it can be read at a glance.
	return choose(utf8.RuneCountInString(chain) <= longestInline, "Together: "+chain, "")
}

// path orders the members of a conflict in which the two ends have one term and
// all the others have two, each column being shared by neighbours. It is nil for any other.
func (s *story) path() []model.Member {
	left := slices.Concat(s.lead.Members, s.rest)
	start := slices.IndexFunc(left, func(k model.Member) bool { return len(s.termsOf(k)) == 1 })
	if s.finding.Certificate == nil || start < 0 || !lists.Every(left, s.canLead) {
		return nil
	}
	path, column := []model.Member{left[start]}, s.termsOf(left[start])[0].Col
	for left = slices.Delete(left, start, start+1); len(left) > 0; {
		uses := func(k model.Member) bool { return slices.Contains(s.columnsIn(k), column) }
		next := slices.IndexFunc(left, uses)
		if next < 0 {
			return nil
		}
		k, terms := left[next], s.termsOf(left[next])
		left = slices.Delete(left, next, next+1)
		if slices.ContainsFunc(left, uses) || len(terms) != min(2, 1+len(left)) {
			return nil
		}
		if path = append(path, k); terms[0].Col == column {
			terms = terms[len(terms)-1:]
		}
		column = terms[0].Col
	}
	return path
}

// rounded drops the last digits of a computed factor, so that 0.9999999999 is 1.
func rounded(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', computedDigits, 64), 64)
	return v
}
