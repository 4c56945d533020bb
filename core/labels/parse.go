package labels

import (
	"regexp"
	"slices"
	"strings"

	"infeas/core/model"
)

const (
	digits   = "0123456789"
	openers  = "[({<"
	closers  = "])}>"
	padding  = "_ '\""
	markSize = len("c_e_")
)

// notation is how a family writes its index: the text before, between and after the values.
type notation struct {
	before, between, after string
	// bracketed says that labels are built from the index, and are not the names as they stand.
	bracketed bool
}

// style is how a name carries its index.
type style uint8

const (
	worded    style = iota // co2_cap, cover_3_late
	numbered               // R17
	delimited              // balance[bus3,115], x#1#2
	rounded                // x(1_2) or x(a,b): the other names must tell whether underscores part values
)

// parts is a name taken apart.
type parts struct {
	family, index string
	style         style
	// separator parts the words of a worded name.
	separator byte
}

// Key returns what stays the same in a name from one version of a model to the
// next. It drops the sense that Pyomo writes into a row's name, and linopy's serial number after an index.
func Key(name string) string { return writer{}.key(name) }

// KeysOf returns [Key] for the names of m. If linopy wrote m, it also drops the serial number of a name with no index.
func KeysOf(m *model.Model) func(name string) string {
	return writerOf(m, namesOf(m)[model.KindRow]).key
}

func (w writer) key(name string) string { return w.unwrap(name) + rangeSide(name) }

// hasPyomoMark reports whether a name has the c_e_ or the like that Pyomo puts before a row's.
func hasPyomoMark(name string) bool {
	if len(name) <= markSize+1 || name[len(name)-1] != '_' && name != "c_e_ONE_VAR_CONSTANT" {
		return false
	}
	return slices.Contains([]string{"c_e_", "c_l_", "c_u_", "r_l_", "r_u_"}, name[:markSize])
}

// rangeSide names the side of a range that Pyomo wrote as two rows, and is empty for other names.
func rangeSide(name string) string {
	if !hasPyomoMark(name) || name[0] != 'r' {
		return ""
	}
	return "." + name[2:3] + "b"
}

// writer is what the names of a model together show of the program that wrote them.
type writer struct{ pyomo, linopy bool }

func writerOf(m *model.Model, rows []string) writer {
	w := writer{linopy: m.Writer == "linopy"}
	for _, name := range rows {
		w.pyomo = w.pyomo || hasPyomoMark(name)
		w.linopy = w.linopy || strings.Contains(name, ")#") || strings.Contains(name, "]#")
	}
	return w
}

// unwrap also drops linopy's serial number from a name with no index, where one name alone could be Zimpl's x#1.
func (w writer) unwrap(name string) string {
	if stem, serial, found := strings.Cut(name, "#"); w.linopy && found && stem != "" && isDigits(serial) {
		return stem
	}
	return unwrap(name)
}

var gdpBlock = regexp.MustCompile(`^_pyomo_gdp_([a-z]+)_reformulation_+`)

// unwrap drops what writers put around the modeller's name.
func unwrap(name string) string {
	if hasPyomoMark(name) {
		name = strings.TrimSuffix(name[markSize:], "_")
	}
	if strings.HasPrefix(name, "_pyomo_gdp_") {
		name = gdpBlock.ReplaceAllString(name, "${1}_")
	}
	// linopy ends a name with its serial number.
	if stem := strings.TrimRight(name, digits); len(stem) < len(name) && (strings.HasSuffix(stem, ")#") || strings.HasSuffix(stem, "]#")) {
		return stem[:len(stem)-1]
	}
	// COBRA ends the reverse of a reaction with a hash of its name.
	const reverse, hashSize = "_reverse_", 5
	if cut := len(name) - hashSize; cut > len(reverse) && strings.HasSuffix(name[:cut], reverse) && strings.Trim(name[cut:], digits+"abcdef") == "" {
		return name[:cut-1]
	}
	return name
}

// parse takes apart a name that has no wrapping.
func parse(name string) parts {
	if open := strings.IndexAny(name, openers); open > 0 {
		if p, ok := parseBrackets(name, open); ok {
			return p
		}
	}
	if mark := strings.IndexAny(name, "#$"); mark > 0 && mark < len(name)-1 {
		return parts{family: name[:mark], index: zimplMarks.Replace(name[mark+1:]), style: delimited}
	}
	return parseWords(name)
}

var zimplMarks = strings.NewReplacer("#", ",", "$", ",")

// parseBrackets takes the index from between brackets, and the family from outside them.
func parseBrackets(name string, open int) (p parts, ok bool) {
	p.style, p.separator = delimited, '_'
	if name[open] == '(' {
		p.style = rounded
	}
	depth, start := 0, 0
	addToFamily := func(word string) {
		if word = strings.TrimRight(word, "_."); p.family == "" {
			p.family = word
		} else if word = strings.TrimLeft(word, "_."); word != "" {
			p.family += "_" + word
		}
	}
	for at := range len(name) {
		switch name[at] {
		case '[', '(', '{', '<':
			if depth++; depth == 1 {
				addToFamily(name[start:at])
				start = at + 1
			}
		case ']', ')', '}', '>':
			if depth--; depth < 0 {
				return p, false
			} else if depth == 0 {
				if p.index != "" {
					p.index += ")"
				}
				p.index += name[start:at]
				start = at + 1
			}
		}
	}
	addToFamily(name[start:])
	return p, depth == 0 && p.family != ""
}

// parseWords starts the index at the first word, after the first, that holds a digit.
func parseWords(name string) parts {
	p := parts{family: name, separator: '_'}
	if !strings.Contains(name, "_") {
		if at := strings.IndexAny(name, ".:/|@~- "); at > 0 {
			p.separator = name[at]
		}
	}
	var buffer [12]span
	words := wordsOf(buffer[:0], name, p.separator)
	if len(words) == 1 {
		word := words[0]
		if stem := strings.TrimRight(word.of(name), digits); stem != "" && word.from+len(stem) < word.to {
			cut := word.from + len(stem)
			p.family, p.index, p.style = name[:cut], name[cut:word.to], numbered
		}
		return p
	}
	for at := 1; at < len(words); at++ {
		if strings.ContainsAny(words[at].of(name), digits) {
			p.family, p.index = name[:words[at-1].to], name[words[at].from:]
			break
		}
	}
	return p
}

// span is a part of a text, by byte offsets.
type span struct{ from, to int }

func (s span) of(whole string) string { return whole[s.from:s.to] }

// wordsOf appends the words between separators or commas.
func wordsOf(words []span, whole string, separator byte) []span {
	from := 0
	for at := 0; at <= len(whole); at++ {
		if at == len(whole) || whole[at] == separator || whole[at] == ',' {
			if from < at {
				words = append(words, span{from, at})
			}
			from = at + 1
		}
	}
	return words
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isDigits(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(c rune) bool { return c < '0' || c > '9' })
}
