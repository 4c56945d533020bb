package labels

import "strings"

// Split separates one name into its family and its index, with no other name to
// learn from: every underscore that may part two values does.
//
// Deprecated: Use [New], which learns from all the names of a model.
func Split(name string) (family string, index []string) {
	p := parse(unwrap(name))
	for _, piece := range cutIndex(nil, p.index, cutting{}) {
		value := piece.of(p.index)
		if p.style == delimited || p.style == rounded && strings.Contains(p.index, ",") {
			index = append(index, value)
			continue
		}
		for _, word := range wordsOf(nil, value, p.separator) {
			index = append(index, word.of(value))
		}
	}
	return p.family, index
}
