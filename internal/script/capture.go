// Package script runs a Python script under the recorder, reads the capture
// files that it writes, and remembers the last feasible models of each script.
//
// A capture file is lines of JSON: see docs/scripts.md.
package script

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"infeas/internal/lists"
	"infeas/internal/source"
	"infeas/internal/text"
)

const (
	captureVersion = 1
	captureOpening = `{"infeas_capture":`
)

// record is a line of a capture file. It has one of these fields.
type record struct {
	Version int         `json:"infeas_capture,omitempty"`
	Source  *sourceFile `json:"source,omitempty"`
	Solve   *Solve      `json:"solve,omitempty"`
	Trouble string      `json:"trouble,omitempty"`
	Ending  *ending     `json:"ending,omitempty"`
}

type sourceFile struct {
	File string `json:"file"`
	Text string `json:"text"`
}

// ending tells of a Python that crashed, or that used libraries which have no hooks.
type ending struct {
	Unhooked []string `json:"unhooked"`
	Crash    string   `json:"crash"`
}

// Solve is one call of a solver.
type Solve struct {
	Library string `json:"library"`
	// Solved says that the solver had a point to offer, and Status is its own word. Neither is a verdict of ours.
	Solved bool   `json:"solved"`
	Status string `json:"status"`
	// Time is in nanoseconds since 1970, and Count is the solve's number within its process.
	Time  int64             `json:"time"`
	Count int               `json:"count"`
	At    *source.Statement `json:"at"`
	// Script and Test, which is pytest's, say whose solve it is.
	Script string `json:"script,omitempty"`
	Test   string `json:"test,omitempty"`
	// Refusal, if set, says why there is no model. Otherwise the model is the next line, of Size bytes.
	Refusal string `json:"refusal,omitempty"`
	Name    string `json:"name"`
	Rows    int    `json:"rows"`
	Columns int    `json:"columns"`
	Size    int64  `json:"size"`

	in     *capture
	offset int64
}

// capture is the list of what one file holds. The models stay on disk.
type capture struct {
	path     string
	sources  map[string]string
	solves   []*Solve
	troubles []string
	endings  []ending
}

// IsCapture reports whether path is an ordinary file that opens as a capture does.
func IsCapture(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head := make([]byte, len(byteOrderMark+captureOpening))
	n, _ := io.ReadFull(file, head)
	return strings.HasPrefix(strings.TrimPrefix(string(head[:n]), byteOrderMark), captureOpening)
}

const byteOrderMark = "\ufeff"

var errCutShort = errors.New("the capture is cut short")

// readCapture lists a file. After an error it still returns what came before.
func readCapture(path string) (*capture, error) {
	c := &capture{path: path, sources: map[string]string{}}
	file, err := os.Open(path)
	if err != nil {
		return c, err
	}
	defer file.Close()
	in, offset := bufio.NewReaderSize(file, 1<<16), int64(0)
	for number := 1; ; number++ {
		line, err := in.ReadBytes('\n')
		if offset += int64(len(line)); len(line) == 0 && errors.Is(err, io.EOF) {
			return c, nil
		}
		r, err := parseRecord(line, err)
		if s := r.Solve; err == nil && s != nil && s.Refusal == "" {
			s.offset = offset
			s.Size, err = skipLine(in, s.Size)
			offset, number = offset+s.Size, number+1
		}
		if err != nil {
			return c, fmt.Errorf("%s:%d: %w", path, number, err)
		}
		c.add(r)
	}
}

func parseRecord(line []byte, readErr error) (r record, err error) {
	trimmed := strings.TrimSpace(strings.TrimPrefix(string(line), byteOrderMark))
	switch err := json.Unmarshal([]byte(cmp.Or(trimmed, "{}")), &r); {
	case readErr != nil && !errors.Is(readErr, io.EOF):
		return r, text.Cause(readErr)
	case err != nil && readErr != nil:
		return r, errCutShort
	case err != nil:
		return r, fmt.Errorf("this is no line of a capture: %w", err)
	case r.Version > captureVersion:
		return r, fmt.Errorf("the capture has version %d, which needs a later infeas", r.Version)
	}
	return r, nil
}

// skipLine passes a line that should have about so many bytes, and returns how many it has. Its ending may have been converted.
func skipLine(in *bufio.Reader, expected int64) (size int64, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var part []byte
		part, err = in.ReadSlice('\n')
		size += int64(len(part))
	}
	if errors.Is(err, io.EOF) && size < expected-1 {
		return size, errCutShort
	} else if errors.Is(err, io.EOF) {
		return size, nil
	}
	return size, err
}

func (c *capture) add(r record) {
	switch {
	case r.Source != nil:
		c.sources[r.Source.File] = r.Source.Text
	case r.Solve != nil:
		r.Solve.in, c.solves = c, append(c.solves, r.Solve)
	case r.Trouble != "":
		c.troubles = append(c.troubles, r.Trouble)
	case r.Ending != nil:
		c.endings = append(c.endings, *r.Ending)
	}
}

// Open returns the last solve of a saved capture.
func Open(path string) (*Solve, error) {
	c, err := readCapture(path)
	if err != nil {
		return nil, err
	}
	if len(c.solves) == 0 {
		return nil, fmt.Errorf("%s: the capture holds no model", path)
	}
	return c.solves[len(c.solves)-1], nil
}

// When returns the time at which the solve ended.
func (s *Solve) When() time.Time { return time.Unix(0, s.Time) }

// Where names the solve by its line.
func (s *Solve) Where() string {
	if s.At == nil {
		return "the solve"
	}
	return "the solve at " + s.At.Place()
}

// document returns the line that holds the model.
func (s *Solve) document() ([]byte, error) {
	if s.Refusal != "" {
		return nil, fmt.Errorf("there is no verdict on %s: %s", s.Where(), text.Printable(s.Refusal))
	}
	file, err := os.Open(s.in.path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return s.documentIn(file)
}

func (s *Solve) documentIn(file *os.File) ([]byte, error) {
	line := make([]byte, s.Size)
	_, err := file.ReadAt(line, s.offset)
	return line, err
}

// writeCapture writes the sources and the solves.
func writeCapture(w io.Writer, sources map[string]string, solves []*Solve) error {
	out := json.NewEncoder(w)
	err := out.Encode(record{Version: captureVersion})
	for _, file := range slices.Sorted(maps.Keys(sources)) {
		err = cmp.Or(err, out.Encode(record{Source: &sourceFile{file, sources[file]}}))
	}
	for _, ofFile := range lists.Group(solves, func(s *Solve) *capture { return s.in }) {
		err = cmp.Or(err, copySolves(w, out, ofFile))
	}
	return err
}

// copySolves writes solves that are all from one file.
func copySolves(w io.Writer, out *json.Encoder, solves []*Solve) error {
	file, err := os.Open(solves[0].in.path)
	if err != nil {
		return err
	}
	defer file.Close()
	for _, s := range solves {
		line, failed := s.documentIn(file)
		if err = cmp.Or(err, failed, out.Encode(record{Solve: s})); err == nil {
			_, err = w.Write(line)
		}
	}
	return err
}
