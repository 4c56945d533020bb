package cli

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"unicode"
	"unicode/utf16"

	"infeas/internal/source"
)

// jsonWriter writes JSON as it goes, in the order given and without
// reflection, so that a result can stream and half a million columns take
// milliseconds. Inside an array, keys are ignored.
type jsonWriter struct {
	out *bufio.Writer
	// script, unless nil, gives each member its source.
	script *source.Script
	depth  int
	within
}

// within describes the innermost open object or array.
type within struct {
	keyed, oneLine, filled bool
}

func (j *jsonWriter) object(key string, fill func()) { j.nest(key, "{}", j.oneLine, fill) }
func (j *jsonWriter) array(key string, fill func())  { j.nest(key, "[]", j.oneLine, fill) }

// record writes an object on one line.
func (j *jsonWriter) record(key string, fill func()) { j.nest(key, "{}", true, fill) }

func (j *jsonWriter) nest(key, brackets string, oneLine bool, fill func()) {
	j.begin(key)
	j.out.WriteByte(brackets[0])
	outer := j.within
	j.depth, j.within = j.depth+1, within{keyed: brackets == "{}", oneLine: oneLine}
	fill()
	j.depth--
	if j.filled && !oneLine {
		j.newLine()
	}
	j.within = outer
	j.out.WriteByte(brackets[1])
	if j.depth == 0 {
		j.out.WriteByte('\n')
	}
}

// begin writes what comes before a value.
func (j *jsonWriter) begin(key string) {
	switch {
	case j.depth == 0:
	case j.oneLine && j.filled:
		j.out.WriteString(", ")
	case j.filled:
		j.out.WriteByte(',')
		j.newLine()
	case !j.oneLine:
		j.newLine()
	}
	j.filled = true
	if j.keyed {
		j.quote(key)
		j.out.WriteString(": ")
	}
}

func (j *jsonWriter) newLine() {
	j.out.WriteByte('\n')
	for range j.depth {
		j.out.WriteString("  ")
	}
}

func (j *jsonWriter) literal(key, value string) {
	j.begin(key)
	j.out.WriteString(value)
}

func (j *jsonWriter) null(key string)                { j.literal(key, "null") }
func (j *jsonWriter) boolean(key string, value bool) { j.literal(key, strconv.FormatBool(value)) }
func (j *jsonWriter) integer(key string, value int)  { j.literal(key, strconv.Itoa(value)) }

// number writes the shortest digits that read back as value, or null if it is not finite.
func (j *jsonWriter) number(key string, value float64) {
	size, form := math.Abs(value), byte('f')
	switch {
	case value == 0:
		j.literal(key, "0")
		return
	case math.IsNaN(value) || math.IsInf(value, 0):
		j.null(key)
		return
	case size < 1e-6 || size >= 1e15:
		form = 'e'
	}
	j.begin(key)
	j.out.Write(strconv.AppendFloat(j.out.AvailableBuffer(), value, form, -1, 64))
}

func (j *jsonWriter) text(key, value string) {
	j.begin(key)
	j.quote(value)
}

func (j *jsonWriter) texts(key string, values []string) {
	j.array(key, func() {
		for _, value := range values {
			j.text("", value)
		}
	})
}

// objects writes an array with an object for each item.
func objects[T any](j *jsonWriter, key string, items []T, fill func(T)) {
	j.array(key, func() {
		for _, item := range items {
			j.object("", func() { fill(item) })
		}
	})
}

// records is objects with each on one line.
func records[T any](j *jsonWriter, key string, items []T, fill func(T)) {
	j.array(key, func() {
		for _, item := range items {
			j.record("", func() { fill(item) })
		}
	})
}

// quote escapes more than JSON demands: every character that a terminal might obey.
func (j *jsonWriter) quote(value string) {
	j.out.WriteByte('"')
	for _, char := range value {
		switch {
		case char == '"' || char == '\\':
			j.out.WriteByte('\\')
			j.out.WriteByte(byte(char))
		case ' ' <= char && char <= '~':
			j.out.WriteByte(byte(char))
		case unicode.IsGraphic(char):
			j.out.WriteRune(char)
		default:
			for _, unit := range utf16.AppendRune(nil, char) {
				fmt.Fprintf(j.out, `\u%04x`, unit)
			}
		}
	}
	j.out.WriteByte('"')
}
