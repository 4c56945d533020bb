package format

import (
	"strings"
	"unicode"
)

type lpSection int

const (
	lpNone lpSection = iota
	lpMinimize
	lpMaximize
	lpRows
	lpCuts
	lpBounds
	lpGenerals
	lpBinaries
	lpSemicontinuous
	lpSemiIntegers
	lpSets
	lpGeneralRows
	lpPiecewiseCosts
	lpPiecewise
	lpUnsupported
	lpEnd
)

const longestKeyword = len("semi-continuous")

// lpKeywords holds the keywords of one word, in lower case.
var lpKeywords = map[string]lpSection{
	"min": lpMinimize, "minimize": lpMinimize, "minimise": lpMinimize, "minimum": lpMinimize,
	"max": lpMaximize, "maximize": lpMaximize, "maximise": lpMaximize, "maximum": lpMaximize,
	"st": lpRows, "st.": lpRows, "s.t.": lpRows, "s.t": lpRows, "subjectto": lpRows, "suchthat": lpRows,
	"bound": lpBounds, "bounds": lpBounds,
	"gen": lpGenerals, "gens": lpGenerals, "general": lpGenerals, "generals": lpGenerals,
	"int": lpGenerals, "ints": lpGenerals, "integer": lpGenerals, "integers": lpGenerals,
	"bin": lpBinaries, "bins": lpBinaries, "binary": lpBinaries, "binaries": lpBinaries,
	"semi": lpSemicontinuous, "semis": lpSemicontinuous, "s.c.": lpSemicontinuous,
	"semicontinuous": lpSemicontinuous, "semi-continuous": lpSemicontinuous,
	"s.i.": lpSemiIntegers, "semi-integer": lpSemiIntegers, "semi-integers": lpSemiIntegers,
	"sos": lpSets, "sos1": lpSets, "sos2": lpSets,
	"gencons": lpGeneralRows, "genconstrs": lpGeneralRows, "g.c.": lpGeneralRows,
	"pwlobj": lpPiecewiseCosts, "pwl": lpPiecewise,
	"p.i.": lpUnsupported, "scenario": lpUnsupported,
	"end": lpEnd,
}

// lpSectionOf returns the section that a keyword of one word opens.
func lpSectionOf(word string) lpSection { return lpKeywords[strings.ToLower(word)] }

// lpPhrases are the keywords of two words, which a blank or a hyphen may join.
var lpPhrases = []struct {
	first, second string
	section       lpSection
}{
	{"subject", "to", lpRows}, {"such", "that", lpRows},
	{"lazy", "constraints", lpRows}, {"delayed", "rows", lpRows},
	{"user", "cuts", lpCuts}, {"model", "cuts", lpCuts},
	{"semi", "continuous", lpSemicontinuous},
	{"semi", "integer", lpSemiIntegers}, {"semi", "integers", lpSemiIntegers},
	{"general", "constraints", lpGeneralRows}, {"general", "constraint", lpGeneralRows}, {"general", "constrs", lpGeneralRows},
	{"partial", "integer", lpUnsupported}, {"partial", "integers", lpUnsupported},
}

// heading is a keyword as it stands in the file.
type heading struct {
	section lpSection
	text    string
	line    int
	indent  int
}

// atHeading reports whether a section, or the end of the file, comes next.
func (r *lpReader) atHeading() bool {
	if !r.first && !r.midLine {
		return false
	}
	section, _ := r.peekHeading()
	return section != lpNone
}

// peekHeading returns the section that starts here, and the tokens in its keyword.
func (r *lpReader) peekHeading() (section lpSection, tokens int) {
	switch {
	case r.kind == tokenEnd:
		return lpEnd, 0
	case r.kind != tokenName || !r.first && !r.midLine || len(r.text) > longestKeyword:
		return lpNone, 0
	}
	if section, tokens = r.peekPhrase(); section != lpNone {
		if !r.midLine && r.atListedColumn() && r.indent() > r.heading.indent {
			return lpNone, 0
		}
		return section, tokens
	}
	if section = lpSectionOf(r.text); section == lpNone || r.keywordIsName(section) {
		return lpNone, 0
	}
	return section, 1
}

func (r *lpReader) peekPhrase() (section lpSection, tokens int) {
	for _, phrase := range lpPhrases {
		if len(r.text) != len(phrase.first) || !strings.EqualFold(r.text, phrase.first) {
			continue
		}
		ahead := r.lpScanner
		ahead.next()
		if tokens = 2; ahead.text == "-" && ahead.start() == r.at {
			ahead.next()
			tokens++
		}
		if !ahead.first && strings.EqualFold(ahead.text, phrase.second) {
			return phrase.section, tokens
		}
	}
	return lpNone, 0
}

// keywordIsName decides whether a keyword at the start of a line is really the
// name of a row or a column. The format reserves these words, but the tools
// that write it let their users choose them.
func (r *lpReader) keywordIsName(section lpSection) bool {
	current, after := r.heading.section, r.peek()
	inObjective := current == lpMinimize || current == lpMaximize
	switch {
	case current == lpNone, r.midLine:
		return false
	case inObjective && section == lpRows && after.kind == tokenColon:
		return r.indent() > r.heading.indent
	case after.first:
	case inObjective && section == lpRows && after.kind == tokenSign:
		return r.indent() > r.heading.indent
	case after.kind >= tokenSign && after.kind <= tokenColon, strings.EqualFold(after.text, "free"):
		return true
	}
	if !r.atListedColumn() {
		return false
	}
	// In a list of columns, a column of this name exists: go by the layout.
	switch {
	case section == lpEnd:
		return after.kind != tokenEnd
	case r.indent() != r.heading.indent:
		return r.indent() > r.heading.indent
	default:
		return unicode.IsUpper(rune(r.text[0])) != unicode.IsUpper(rune(r.heading.text[0]))
	}
}

// atListedColumn reports whether the section lists columns, and the token names one.
func (r *lpReader) atListedColumn() bool {
	return r.heading.section >= lpGenerals && r.heading.section <= lpSemiIntegers && r.columns.find(r.text) >= 0
}

// takeHeading moves past the keyword that comes next.
func (r *lpReader) takeHeading() {
	section, tokens := r.peekHeading()
	start := r.start()
	r.heading = heading{section: section, line: r.line, indent: r.indent()}
	for range tokens {
		r.heading.text = r.source[start:r.at]
		r.next()
	}
	if r.kind == tokenColon && !r.first {
		r.next()
	}
}
