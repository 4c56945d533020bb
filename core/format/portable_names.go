package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"infeas/internal/lists"
	"infeas/internal/text"
)

// longestName is the most bytes in a name, by format. Clp sets both limits,
// less the room for an ending that makes the name unique.
var longestName = [...]int{MPS: 140, LP: 84}

// lpPunctuation is what a name may hold in every solver's LP format, besides letters and digits.
const lpPunctuation = "!\"#$%&(),.?@_`'{}~"

// mapNames gives every part a legal name of its own. Legal names are kept
// first, so that a changed one never displaces them.
func (p *portable) mapNames() {
	p.ObjectiveName = cmp.Or(p.ObjectiveName, "obj")
	rows := lists.Of(len(p.Rows), func(i int) *string { return &p.Rows[i].Name })
	sets := lists.Of(len(p.Sets), func(k int) *string { return &p.Sets[k].Name })
	columns := lists.Of(len(p.Columns), func(j int) *string { return &p.Columns[j].Name })
	changes := slices.Concat(p.rename(append(rows, sets...), &p.rowNames), p.rename(columns, &p.columnNames))
	p.ObjectiveName = p.rowNames.addUnique(legalName(p.ObjectiveName, p.kind))
	switch len(changes) {
	case 0:
	case 1:
		p.warnings.add(0, "the %s format cannot hold one name: %s", p.kind, changes[0])
	default:
		p.warnings.add(0, "the %s format cannot hold %d names, so they were changed: %s, %s", p.kind, len(changes), changes[0], changes[len(changes)-1])
	}
}

// rename returns a phrase for each name that it changed.
func (p *portable) rename(names []*string, taken *nameIndex) (changes []string) {
	var left []*string
	for _, name := range names {
		kept := legalName(*name, p.kind) == *name
		if kept {
			_, kept = taken.add(*name)
		}
		if !kept {
			left = append(left, name)
		}
	}
	for _, name := range left {
		changed := taken.addUnique(legalName(*name, p.kind))
		changes, *name = append(changes, quote(*name)+" is written as "+quote(changed)), changed
	}
	return changes
}

func legalName(name string, kind Kind) string {
	if kind == MPS {
		name = legalInMPS(name)
	} else {
		name = legalInLP(name)
	}
	if len(name) > longestName[kind] {
		name = strings.ToValidUTF8(name[:longestName[kind]], "")
	}
	return name
}

func legalInMPS(name string) string {
	name = strings.Map(func(char rune) rune {
		if unicode.IsSpace(char) {
			return '_'
		}
		return char
	}, plainBlanks.replace(name))
	name = text.Printable(name)
	if name == "" || name[0] == '$' || name[0] == '*' || name == "+" || name == "-" || strings.EqualFold(strings.Trim(name, `'"`), "MARKER") {
		return "_" + name
	}
	return name
}

func legalInLP(name string) string {
	if !isASCII(name) {
		name = toASCII(name)
	}
	name = strings.Map(func(char rune) rune {
		switch {
		case char == '[':
			return '('
		case char == ']':
			return ')'
		case unicode.IsLetter(char), unicode.IsDigit(char), strings.ContainsRune(lpPunctuation, char):
			return char
		default:
			return '_'
		}
	}, name)
	if name == "" || isDigit(name[0]) || strings.ContainsRune(".,()", rune(name[0])) || isReservedInLP(name) {
		return "_" + name
	}
	return name
}

// isReservedInLP reports whether some reader takes the name for a keyword or a
// number. HiGHS reads "inflow" as infinity times "low".
func isReservedInLP(name string) bool {
	if start := name[:min(3, len(name))]; strings.EqualFold(start, "inf") || strings.EqualFold(start, "nan") {
		return true
	}
	return lpSectionOf(name) != lpNone || strings.EqualFold(name, "free") || strings.EqualFold(name, "subject") || strings.EqualFold(name, "such")
}

// toASCII drops accents, and spells any other character by its code.
func toASCII(name string) string {
	var out strings.Builder
	for _, char := range norm.NFKD.String(name) {
		switch {
		case char <= unicode.MaxASCII:
			out.WriteRune(char)
		case !unicode.Is(unicode.Mn, char):
			fmt.Fprintf(&out, "u%04X", char)
		}
	}
	return out.String()
}
