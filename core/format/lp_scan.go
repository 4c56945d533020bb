package format

import "strings"

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenNumber
	tokenSign
	tokenAtMost
	tokenAtLeast
	tokenEquals
	tokenImplies
	tokenEquivalent
	tokenColon
	tokenOpen
	tokenClose
	tokenTimes
	tokenPower
	tokenOver
	tokenOther
)

func (k tokenKind) isRelation() bool { return k >= tokenAtMost && k <= tokenEquals }

type token struct {
	kind tokenKind
	// first says that no token comes before this one on its line.
	first bool
	text  string
	// value is a number's value, or a sign's ±1.
	value float64
}

// lpScanner splits LP text into tokens. Copying it marks a place to return to.
type lpScanner struct {
	token
	source string
	// at is the offset after the token, and lineStart that of the token's line.
	at, lineStart int
	line          int
	// unclosed is the offset up to which a bracket is known to have no partner.
	unclosed int
	lpDialect
}

// endsName marks the bytes that cannot be part of a name outside brackets.
var endsName = func() (table [256]bool) {
	for c := range ' ' + 1 {
		table[c] = true
	}
	for _, c := range `+-*^<>=:[]\(` {
		table[c] = true
	}
	return table
}()

func (s *lpScanner) start() int { return s.at - len(s.text) }

// indent returns the number of bytes before the token on its line.
func (s *lpScanner) indent() int { return s.start() - s.lineStart }

func (s *lpScanner) peek() token {
	ahead := *s
	ahead.next()
	return ahead.token
}

func (s *lpScanner) next() {
	line := s.line
	s.first = s.at == 0
	s.skipBlanks()
	s.first = s.first || s.line != line
	rest := s.source[s.at:]
	var length int
	switch {
	case rest == "":
		s.kind, s.first, s.line, length = tokenEnd, true, line, 0
	case isDigit(rest[0]) || rest[0] == '.' && len(rest) > 1 && isDigit(rest[1]):
		s.kind = tokenNumber
		if s.value, length = scanNumber(rest); length < len(rest) && rest[length] > ' ' {
			length = s.numberInWord(rest, length)
		}
	case rest[0] == '(' || !endsName[rest[0]] && !strings.ContainsRune("/;,", rune(rest[0])):
		s.kind, length = tokenName, s.nameLength(rest)
	default:
		s.kind, length = operatorAt(rest)
		s.value, _ = cutSign(rest)
	}
	s.text = rest[:length]
	s.at += length
}

// numberInWord decides whether a number that no blank follows starts a fraction or a name, and returns the length of the token.
func (s *lpScanner) numberInWord(rest string, length int) int {
	if value, whole := scanFraction(rest); whole > 0 && !s.spaced() {
		s.value = value
		return whole
	}
	if s.digitNames || rest[length] == '_' { // nobody means 2_x as a product
		if name := s.nameLength(rest); name > length {
			s.kind = tokenName
			return name
		}
	}
	return length
}

// signs takes any signs and returns their product.
func (s *lpScanner) signs() float64 {
	sign := 1.0
	for ; s.kind == tokenSign; s.next() {
		sign *= s.value
	}
	return sign
}

// skipBlanks passes white space and comments. A comment runs from a backslash
// to the end of its line, or from \* to *\ where no other comment lies between.
func (s *lpScanner) skipBlanks() {
	for ; s.at < len(s.source); s.at++ {
		switch c := s.source[s.at]; {
		case c == '\n':
			s.line, s.lineStart = s.line+1, s.at+1
		case c == '\\':
			s.skipComment()
		case c > ' ':
			return
		}
	}
}

// skipComment moves to the last byte of the comment.
func (s *lpScanner) skipComment() {
	rest := s.source[s.at+1:]
	if strings.HasPrefix(rest, "*") {
		if body, _, closed := strings.Cut(rest, `\`); closed && strings.HasSuffix(body, "*") && strings.Contains(body, "\n") {
			s.line += strings.Count(body, "\n")
			s.at += len(body) + 1
			return
		}
	}
	comment, _, _ := strings.Cut(rest, "\n")
	s.at += len(comment)
}

func operatorAt(s string) (kind tokenKind, length int) {
	switch pair := s[:min(2, len(s))]; {
	case pair == "->":
		return tokenImplies, 2
	case s[0] == '+', s[0] == '-':
		return tokenSign, 1
	case strings.HasPrefix(s, "<->"):
		return tokenEquivalent, 3
	case pair == "<=", pair == "=<":
		return tokenAtMost, 2
	case pair == ">=", pair == "=>":
		return tokenAtLeast, 2
	case pair == "==":
		return tokenEquals, 2
	}
	if at := strings.IndexByte("<>=:[]*^/", s[0]); at >= 0 {
		return [...]tokenKind{
			tokenAtMost, tokenAtLeast, tokenEquals, tokenColon, tokenOpen, tokenClose, tokenTimes, tokenPower, tokenOver,
		}[at], 1
	}
	return tokenOther, 1
}

// nameLength measures the name at the start of rest. Between brackets that
// close before the next blank anything goes, as in flow[a-b,12:00].
func (s *lpScanner) nameLength(rest string) int {
	at := 0
	for {
		for at < len(rest) && !endsName[rest[at]] {
			at++
		}
		if at < len(rest) && rest[at] > ' ' && s.spaced() {
			if joined := s.joined(rest, at); joined > 0 {
				at += joined
				continue
			}
		}
		if at == len(rest) || rest[at] != '[' && rest[at] != '(' {
			return at
		}
		length := 0
		if s.at+at >= s.unclosed && at > 0 {
			var closed bool
			if length, closed = bracketed(rest[at:]); !closed {
				s.unclosed, length = s.at+at+length, 0
			}
		}
		if length == 0 && rest[at] == '[' {
			return at
		}
		at += max(length, 1)
	}
}

// joined returns how many bytes of the operator at this place in a word belong to the name.
func (s *lpScanner) joined(word string, at int) int {
	goesOn := func(place int) bool { return place < len(word) && word[place] > ' ' }
	switch char := word[at]; {
	case s.relationsJoin && strings.IndexByte("<>=", char) >= 0:
		return 1
	case strings.IndexByte(s.joiners, char) < 0, char == '>' && word[at-1] != '-':
		return 0
	case char == '^' && strings.HasPrefix(word[at:], "^2") && !goesOn(at+2):
		return 0
	case char == ':': // those that end the word close a label
		if colons := len(word[at:]) - len(strings.TrimLeft(word[at:], ":")); goesOn(at + colons) {
			return colons
		}
		return 0
	default:
		return 1
	}
}

// bracketed measures from the bracket that opens s to its partner, or else to the next blank.
func bracketed(s string) (length int, closed bool) {
	depth := 0
	for ; length < len(s) && s[length] > ' '; length++ {
		switch s[length] {
		case '[', '(':
			depth++
		case ']', ')':
			if depth--; depth == 0 {
				return length + 1, true
			}
		}
	}
	return length, false
}

// longestLabel bounds the search for a label's colon, which keeps reading linear.
const longestLabel = 1 << 10

// label takes "name:" if it comes next. A label at the start of a line may hold
// what a column's name may not, as in 2nd-shift.
func (s *lpScanner) label() (name string, found bool) {
	if s.kind == tokenName && s.peek().kind == tokenColon {
		name = s.text
		s.next()
		s.next()
		return name, true
	}
	if !s.first || s.kind == tokenEnd {
		return "", false
	}
	rest := s.source[s.start():]
	for at := 0; at < min(len(rest), longestLabel) && rest[at] > ' ' && rest[at] != '\\'; at++ {
		if rest[at] == ':' && at > 0 && (!s.spaced() || s.joined(rest, at) == 0) {
			return s.takeLabel(at), true
		}
	}
	return "", false
}

// takeLabel takes so many bytes from the start of the token, and the colon after them.
func (s *lpScanner) takeLabel(length int) string {
	name := s.source[s.start():][:length]
	s.at = s.start() + length + 1
	s.next()
	return name
}

func (s *lpScanner) atLabel() bool {
	ahead := *s
	_, found := ahead.label()
	return found
}

// skipLine moves to the first token of the next line.
func (s *lpScanner) skipLine() {
	s.next()
	for !s.first {
		s.next()
	}
}

// restOfLine returns the text from the token to the end of its line.
func (s *lpScanner) restOfLine() string {
	rest := s.source[s.start():]
	line, _, _ := strings.Cut(rest[:min(len(rest), 2*longestQuote)], "\n")
	return line
}
