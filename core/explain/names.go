package explain

import "strings"

// span is a part of a name, by byte offsets.
type span struct{ from, to int }

func (s span) of(name string) string { return name[s.from:s.to] }

// style is how a name carries its index.
type style uint8

const (
	plain     style = iota // co2_cap, and words with numbers: cover_3_late
	bracketed              // balance[bus3,115], x(1_2), x#1#2
	numbered               // R17: often just a count, which says nothing of likeness
)

// parts is a name taken apart.
type parts struct {
	family string
	index  []span
	style  style
}

// SplitName separates a name into its family and its index. It knows the styles
// of Pyomo (c_e_x(1_2)_), PuLP (x_1_2), JuMP and gurobipy (x[1,2]), GAMS and
// AIMMS (x(a,b)), Zimpl (x#1#2) and plain numbering (x12). A name with no index
// is its own family. [Families] sees all the names, and so can do better where
// an index is a word, as in demand_Paris.
func SplitName(name string) (family string, index []string) {
	p := split(name, 0, nil)
	for _, part := range p.index {
		index = append(index, part.of(name))
	}
	return p.family, index
}

// split takes a name apart, and appends its index to buffer. If familyWords is
// positive, a plain name's family is that many words.
func split(name string, familyWords int, buffer []span) parts {
	whole := withoutPyomoMarks(name)
	inner := whole.of(name)
	if open := strings.IndexAny(inner, "[("); open > 0 {
		if p, ok := splitBrackets(name, whole, buffer); ok {
			return p
		}
	}
	if mark := strings.IndexAny(inner, "#$"); mark > 0 && mark < len(inner)-1 {
		return parts{family: inner[:mark], style: bracketed, index: appendFields(buffer, name, span{whole.from + mark, whole.to}, "#$")}
	}
	return splitWords(name, whole, familyWords, buffer)
}

// withoutPyomoMarks drops the c_e_ and the final underscore that Pyomo puts around a row's name.
func withoutPyomoMarks(name string) span {
	const mark = len("c_e_")
	if len(name) > mark+1 && name[len(name)-1] == '_' {
		switch name[:mark] {
		case "c_e_", "c_l_", "c_u_", "r_l_", "r_u_":
			return span{mark, len(name) - 1}
		}
	}
	return span{0, len(name)}
}

// splitBrackets takes the index from between brackets, and the family from outside them.
func splitBrackets(name string, whole span, index []span) (p parts, ok bool) {
	depth, start, family := 0, whole.from, ""
	for at := whole.from; at < whole.to; at++ {
		switch name[at] {
		case '[', '(':
			if depth++; depth == 1 {
				family += name[start:at]
				start = at + 1
			}
		case ']', ')':
			if depth--; depth < 0 {
				return p, false
			} else if depth == 0 {
				separators := ",()[]"
				if name[at] == ')' && !strings.Contains(name[start:at], ",") {
					separators += "_" // Pyomo has no commas
				}
				index, start = appendFields(index, name, span{start, at}, separators), at+1
			}
		}
	}
	if tail := name[start:whole.to]; !strings.HasPrefix(tail, "#") { // linopy ends a name with its serial number
		family += tail
	}
	family = strings.TrimRight(family, "_")
	return parts{family: family, index: index, style: bracketed}, depth == 0 && family != ""
}

// appendFields appends the parts between separators, without blanks, quotes or underscores around them.
func appendFields(fields []span, name string, within span, separators string) []span {
	isPadding := func(c byte) bool { return c == '_' || c == ' ' || c == '\'' || c == '"' }
	for from := within.from; from < within.to; {
		to := within.to
		if length := strings.IndexAny(name[from:to], separators); length >= 0 {
			to = from + length
		}
		field := span{from, to}
		for field.from < field.to && isPadding(name[field.from]) {
			field.from++
		}
		for field.from < field.to && isPadding(name[field.to-1]) {
			field.to--
		}
		if field.from < field.to {
			fields = append(fields, field)
		}
		from = to + 1
	}
	return fields
}

// splitWords splits at underscores. The index starts at the first word, after
// the first, that holds a digit.
func splitWords(name string, whole span, familyWords int, buffer []span) parts {
	words := appendFields(buffer, name, whole, "_,")
	if len(words) == 1 {
		word := words[0]
		if stem, _, isNumbered := cutNumber(word.of(name)); isNumbered && stem != "" {
			words[0].from += len(stem)
			return parts{family: name[whole.from:words[0].from], index: words, style: numbered}
		}
	}
	if familyWords == 0 {
		for familyWords = 1; familyWords < len(words); familyWords++ {
			if strings.ContainsAny(words[familyWords].of(name), "0123456789") {
				break
			}
		}
	}
	if familyWords >= len(words) {
		return parts{family: whole.of(name), index: words[:0]}
	}
	family := name[whole.from:words[familyWords-1].to]
	return parts{family: family, index: words[:copy(words, words[familyWords:])]}
}

// cutNumber splits "bus12" into "bus" and 12.
func cutNumber(word string) (stem string, number int, found bool) {
	const mostDigits = 15
	at, scale := len(word), 1
	for ; at > 0 && len(word)-at < mostDigits && word[at-1] >= '0' && word[at-1] <= '9'; at-- {
		number += scale * int(word[at-1]-'0')
		scale *= 10
	}
	return word[:at], number, at < len(word)
}
