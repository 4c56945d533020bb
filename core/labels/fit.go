package labels

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"

	"infeas/internal/lists"
)

const ellipsis = "…"

// Fit shortens texts, such as the labels on one screen, to at most width cells.
// It drops whole words, the least informative first, and texts that differ still
// differ afterwards if the width has room for a count of them.
func Fit(texts []string, width int) []string {
	if !slices.ContainsFunc(texts, func(s string) bool { return runewidth.StringWidth(s) > width }) {
		return texts
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(texts)))
	words := lists.Map(distinct, cutWords)
	markDistinguishing(words, 0)
	fitted, taken := map[string]string{}, map[string]bool{}
	for _, s := range distinct {
		if runewidth.StringWidth(s) <= width {
			fitted[s], taken[s] = s, true
		}
	}
	for at, s := range distinct {
		if _, fits := fitted[s]; fits {
			continue
		}
		base := elide(words[at], width)
		short := base
		for n := 2; taken[short] && len(strconv.Itoa(n)) < width; n++ {
			count := "~" + strconv.Itoa(n)
			short = runewidth.Truncate(base, width-len(count), "") + count
		}
		fitted[s], taken[short] = short, true
	}
	return lists.Map(texts, func(s string) string { return fitted[s] })
}

// word is a run of letters and digits, a date, a time of day or a span, with the punctuation before it.
type word struct {
	lead, text string
	inIndex    bool
	// distinguishing marks the first word in which its text differs from another,
	// and alone a word that comes after the text differs from all others.
	distinguishing, alone bool
	dropped               bool
}

func cutWords(s string) []word {
	var words []word
	inIndex := false
	isWordy := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }
	for s != "" {
		start := strings.IndexFunc(s, isWordy)
		if start < 0 {
			return append(words, word{lead: s, inIndex: inIndex})
		}
		end := start + wordLength(s[start:], isWordy)
		inIndex = inIndex || strings.ContainsAny(s[:start], "[(")
		if open := strings.IndexByte(s[:start], '{'); open >= 0 {
			start = open
		}
		if value := s[start : start+valueLength(s[start:])]; s[start] == '{' || inIndex && (strings.Contains(value, "..") || strings.Contains(value, "{")) {
			end = start + len(value)
		}
		words, s = append(words, word{lead: s[:start], text: s[start:end], inIndex: inIndex}), s[end:]
	}
	return words
}

// valueLength measures the value, or the set of values, that a text starts with.
func valueLength(s string) int {
	open, end := strings.IndexByte(s, '{'), strings.IndexAny(s, ",])")
	switch closing := strings.IndexByte(s, '}'); {
	case open >= 0 && closing > open && (end < 0 || open < end):
		return closing + 1
	case end > 0:
		return end
	default:
		return len(s)
	}
}

// shrink leaves the last value out of a set, unless only so few are left.
func (w *word) shrink(fewest int) bool {
	listed, isSet := strings.CutSuffix(w.text, "}")
	listed = strings.TrimSuffix(listed, ","+ellipsis)
	last := strings.LastIndexByte(listed, ',')
	if !isSet || strings.Count(listed, ",") < fewest {
		return false
	}
	w.text = strings.TrimSuffix(listed[:last], ","+ellipsis) + "," + ellipsis + "}"
	return true
}

func wordLength(s string, isWordy func(rune) bool) int {
	if timeLength(s[:min(len(s), dateSize)]) > 0 {
		return dateSize
	}
	previous := rune(0)
	for at, r := range s {
		withinNumber := (r == ':' || r == '.') && unicode.IsDigit(previous) && at+1 < len(s) && isDigit(s[at+1])
		if !isWordy(r) && !withinNumber || unicode.IsLower(previous) && unicode.IsUpper(r) && at > 2 {
			return at
		}
		previous = r
	}
	return len(s)
}

// markDistinguishing walks the trie of texts that agree in their first words, and marks where it branches.
func markDistinguishing(texts [][]word, depth int) {
	if len(texts) == 1 {
		for at := depth; at < len(texts[0]); at++ {
			texts[0][at].alone = true
		}
		return
	}
	branches := map[string][][]word{}
	going := 0
	for _, words := range texts {
		if depth < len(words) {
			key := words[depth].lead + words[depth].text
			branches[key] = append(branches[key], words)
			going++
		}
	}
	for _, branch := range branches {
		for _, words := range branch {
			words[depth].distinguishing = len(branches) > 1 || going < len(texts)
		}
		markDistinguishing(branch, depth+1)
	}
}

// The worth of a word, from the first to be dropped.
const (
	worthSharedFamily = iota
	worthSharedIndex
	worthOwnFamily
	worthOwnIndex
	worthSecond
	worthFirst
	worthDistinguishing
)

func (w word) worth(at int) int {
	switch {
	case w.text == "", w.distinguishing && at > 0:
		return worthDistinguishing
	case at == 0:
		return worthFirst
	case w.inIndex && w.alone:
		return worthOwnIndex
	case w.inIndex:
		return worthSharedIndex
	case at == 1:
		return worthSecond
	case w.alone:
		return worthOwnFamily
	default:
		return worthSharedFamily
	}
}

// elide drops words until the text fits, and cuts into distinguishing ones only if it must.
func elide(words []word, width int) string {
	order := lists.Places(len(words))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(words[a].worth(a)-words[b].worth(b), b-a) })
	fits := func() bool { return runewidth.StringWidth(join(words)) <= width }
	for _, at := range order {
		fewest := 2 // a family's name is worth more than a third value, and any value more than a second
		if words[at].inIndex {
			fewest = 1
		}
		for shrunk := true; shrunk && !fits(); {
			shrunk = slices.ContainsFunc(order, func(set int) bool { return words[set].shrink(fewest) })
		}
		kept := slices.ContainsFunc(words, func(w word) bool { return w.distinguishing && !w.dropped && w != words[at] })
		if fits() || words[at].worth(at) >= worthDistinguishing || at == 0 && !kept {
			break
		}
		words[at].dropped = true
	}
	// A long word that went last may have left room for short ones that went before it.
	for at := 1; at < len(words); at++ {
		if words[at].dropped && !words[at-1].dropped {
			words[at].dropped = false
			words[at].dropped = !fits()
		}
	}
	short := join(words)
	if !fits() {
		head := runewidth.Truncate(short, max(0, (width-1)/2), "")
		tail := []rune(short[len(head):])
		for len(tail) > 0 && runewidth.StringWidth(head+ellipsis+string(tail)) > width {
			tail = tail[1:]
		}
		short = runewidth.Truncate(strings.TrimSuffix(head, ellipsis)+ellipsis+strings.TrimPrefix(string(tail), ellipsis), width, "")
	}
	return short
}

// join writes the words, with one ellipsis for each run that was dropped. It keeps the bracket that opens an index.
func join(words []word) string {
	var out strings.Builder
	eliding := false
	for _, w := range words {
		opens := strings.ContainsAny(w.lead, "[(")
		switch {
		case opens, !w.dropped && (!eliding || w.text == ""):
			out.WriteString(w.lead)
		}
		switch {
		case !w.dropped:
			out.WriteString(w.text)
		case !eliding || opens:
			out.WriteString(ellipsis)
		}
		eliding = w.dropped
	}
	return out.String()
}
