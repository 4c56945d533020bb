// Package format reads and writes models as MPS, fixed or free, in the CPLEX LP
// format, and as AMPL's .nl. MPS and LP have the extensions of the common solvers:
// quadratic terms, indicators, special ordered sets, semi-continuous columns, and
// general and function constraints. Where programs disagree, the convention of
// the one that wrote the file holds. [ReadPoint] reads solutions and starts.
//
// The format, the compression and the encoding are told from the content.
// Every number is the float nearest to the file's decimal, and sums that the
// format implies, such as a right side plus a range, are taken in decimal.
// Nothing that constrains the model is skipped in silence: it is read, or it
// is an [*Error].
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"infeas/core/model"
	"infeas/internal/text"
)

// The limits that a zero [Options] applies.
const (
	DefaultMaxBytes = 2 << 30
	DefaultMaxLine  = 256 << 20
)

// Options adjusts reading. The zero value is the default.
type Options struct {
	// MaxBytes limits the size of the file, both as stored and decompressed.
	MaxBytes int64
	// MaxLine limits the bytes in one line.
	MaxLine int64
	// IntegerDefaultInfinite gives an MPS integer column that has no bounds
	// the range 0 to ∞ instead of 0 to 1.
	IntegerDefaultInfinite bool
	// MergeSets reads every RHS, RANGES and BOUNDS set of an MPS file, a later
	// value replacing an earlier one, instead of only the first set of each.
	MergeSets bool
	// SkipUnsupported turns [ErrUnsupported] into a warning, and reads the
	// model without the part concerned.
	SkipUnsupported bool
}

// The errors that an option can lift, for use with [errors.Is].
var (
	// ErrUnsupported marks a part of a file that a model cannot hold.
	ErrUnsupported = errors.New("unsupported part")
	// ErrTooLarge marks a file beyond [Options.MaxBytes].
	ErrTooLarge = errors.New("file too large")
	// ErrLineTooLong marks a line beyond [Options.MaxLine].
	ErrLineTooLong = errors.New("line too long")
)

// ErrSolution marks a file that was read as a model and holds a point: see [ReadPoint].
var ErrSolution = errors.New("a solution, not a model")

func (o Options) withDefaults() Options {
	o.MaxBytes, o.MaxLine = cmp.Or(o.MaxBytes, DefaultMaxBytes), cmp.Or(o.MaxLine, DefaultMaxLine)
	return o
}

// Error is a fault in a file. Its text is safe to print on a terminal.
type Error struct {
	File string
	// Line counts from 1. It is 0 if the file could not be opened.
	Line    int
	Message string
	cause   error
}

// Error returns "FILE:LINE: message".
func (e *Error) Error() string {
	if e.Line == 0 {
		return text.Printable(e.File + ": " + e.Message)
	}
	return text.Printable(fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message))
}

// Unwrap returns the underlying error, if there is one.
func (e *Error) Unwrap() error { return e.cause }

// Warning is a choice that reading or writing made and the user should know of.
type Warning struct {
	// Line counts from 1. It is 0 if the warning concerns no one line.
	Line int
	// Message is safe to print on a terminal.
	Message string
}

// String returns the message, after its line if it has one.
func (w Warning) String() string {
	if w.Line == 0 {
		return w.Message
	}
	return fmt.Sprintf("line %d: %s", w.Line, w.Message)
}

// ReadFile reads the model in a file. See [Read]. The names of a .nl file come
// from the .row and .col files beside it.
func ReadFile(ctx context.Context, path string, o Options) (*model.Model, []Warning, error) {
	file, err := open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return read(ctx, file, path, path, o)
}

func open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, readFault(err, "", 0))
	}
	return file, nil
}

// inFile gives an [*Error] the name of its file.
func inFile(name string, err error) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.File = name
	}
	return err
}

// Read reads a model, which may be compressed with gzip, bzip2 or xz. The name
// appears in errors, and names the model if the file does not. The error is an
// [*Error], or the context's if that ends first.
func Read(ctx context.Context, r io.Reader, name string, o Options) (*model.Model, []Warning, error) {
	return read(ctx, r, name, "", o)
}

// read looks for the names of a .nl file beside path, unless that is empty.
func read(ctx context.Context, r io.Reader, name, path string, o Options) (*model.Model, []Warning, error) {
	b, err := parse(ctx, r, path, o.withDefaults())
	if err != nil {
		return nil, nil, inFile(name, err)
	}
	if ending(name) == ".ilp" {
		markFragment(b.model)
	}
	b.model.Name = cmp.Or(b.model.Name, stem(name))
	return b.model, b.warnings.list(), nil
}

// markFragment records that a solver cut the model out of a larger one. A lower
// bound of 0 goes unwritten there just when it belongs to the conflict, so it is no default.
func markFragment(m *model.Model) {
	m.Fragment = true
	for j := range m.Columns {
		m.Columns[j].DefaultLower = false
	}
}

func parse(ctx context.Context, r io.Reader, path string, o Options) (*builder, error) {
	raw, err := load(ctx, r, o)
	if err != nil {
		return nil, err
	}
	if source, ok := nlSource(raw); ok {
		return readNL(ctx, source, path, o)
	}
	source := decode(raw)
	kind, err := sniff(source)
	if err != nil {
		return nil, err
	}
	read := readLP
	if kind == MPS {
		read = readMPS
	}
	b, err := read(ctx, source, o)
	if fault, failed := errors.AsType[*Error](err); failed && fault.cause == nil {
		if other := otherContent(source, fault.Line); other != nil {
			return nil, other
		}
	}
	return b, err
}

// Kind is a file format.
type Kind int

// The formats.
const (
	MPS Kind = iota
	LP
	NL
)

// String returns "MPS", "LP" or "NL".
func (k Kind) String() string { return [...]string{"MPS", "LP", "NL"}[k] }

// KindOf returns the format that a file of this name is written in: MPS for
// .mps, LP for .lp and .ilp, and NL for .nl. Each may be followed by .gz.
func KindOf(path string) (Kind, error) {
	kinds := map[string]Kind{".mps": MPS, ".lp": LP, ".ilp": LP, ".nl": NL}
	if kind, known := kinds[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]; known {
		return kind, nil
	}
	return 0, fmt.Errorf("cannot tell which format to write from the name %s: end it in .mps, .lp, .ilp or .nl, with .gz if you like", quote(path))
}

// unpacked returns a file's name without its folder and the ending of its compression.
func unpacked(path string) string {
	name := filepath.Base(path)
	for _, packed := range []string{".gz", ".bz2", ".xz"} {
		name = strings.TrimSuffix(name, packed)
	}
	return name
}

// ending returns the ending, in lower case, that a file has when unpacked.
func ending(path string) string { return filepath.Ext(unpacked(strings.ToLower(path))) }

// stem returns a file's name without its folder and endings.
func stem(path string) string {
	name := unpacked(path)
	return strings.TrimSuffix(name, filepath.Ext(name))
}
