package format

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ulikunitz/xz"

	"infeas/core/progress"
	"infeas/internal/text"
)

const (
	chunkSize = 64 << 10
	// usualPacking is about how many times smaller compression makes a model.
	usualPacking = 10
	// mostHeld is how much of a stream is kept in memory before it is known to be within the limits.
	mostHeld = 128 << 20
)

// load returns the decompressed content.
func load(ctx context.Context, r io.Reader, o Options) (string, error) {
	return loadHolding(ctx, r, o, mostHeld)
}

// loadHolding is load that holds at most room bytes until the size is known. A longer stream is first
// measured to its end, so one beyond the limits is refused in bounded memory. It
// is then read again, from its source if that can be rewound, or else from a temporary file.
func loadHolding(ctx context.Context, r io.Reader, o Options, room int64) (string, error) {
	size, err := storedSize(r, o)
	if err != nil {
		return "", err
	}
	rewind := rewinder(r)
	s := &stream{room: room, spills: rewind == nil}
	defer s.close()
	if err := s.read(ctx, r, size, o); err != nil || s.excess == 0 {
		return s.held.String(), err
	}
	whole := &stream{room: int64(s.held.Len()) + s.excess}
	whole.held.Grow(int(whole.room))
	if s.spills {
		r = io.MultiReader(strings.NewReader(s.held.String()), io.NewSectionReader(s.spill, 0, s.excess))
		err = whole.copy(ctx, r, "", o)
	} else if err = rewind(); err == nil {
		err = whole.read(ctx, r, 0, o)
	}
	if err == nil && whole.excess > 0 {
		return "", errorAt(1, "the file grew while it was being read")
	}
	return whole.held.String(), err
}

// decode returns the content as UTF-8 with plain blanks.
func decode(raw string) string { return plainBlanks.replace(text.Decode(raw)) }

// rewinder returns a function that puts r back where it is now, or nil if that cannot be done.
func rewinder(r io.Reader) func() error {
	seeker, ok := r.(io.Seeker)
	if !ok {
		return nil
	}
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return func() error {
		if _, err := seeker.Seek(start, io.SeekStart); err != nil {
			return readFault(err, "", 1)
		}
		return nil
	}
}

// stream holds content up to its room. It counts the excess, and if it spills keeps that in a temporary file.
type stream struct {
	held         strings.Builder
	room, excess int64
	spills       bool
	spill        *os.File
}

// read takes all of r, which is stored in so many bytes if that is known.
func (s *stream) read(ctx context.Context, r io.Reader, stored int64, o Options) error {
	plain, packing, err := decompress(r)
	if err != nil {
		return readFault(err, packing, 1)
	}
	if packing != "" {
		stored = min(stored*usualPacking, s.room, o.MaxBytes)
	}
	s.room = max(s.room, stored)
	s.held.Grow(int(stored))
	return s.copy(ctx, plain, packing, o)
}

// copy takes decompressed content, and checks the limits as it goes.
func (s *stream) copy(ctx context.Context, plain io.Reader, packing string, o Options) error {
	const reportEvery = 8 << 20
	chunk := make([]byte, chunkSize)
	var lines lineMeter
	for total := int64(0); ctx.Err() == nil; {
		n, err := plain.Read(chunk)
		if !lines.add(chunk[:n], o.MaxLine) {
			return &Error{Line: lines.complete + 1, cause: ErrLineTooLong,
				Message: "this line is longer than the limit of " + byteCount(o.MaxLine)}
		}
		if total += int64(n); total > o.MaxBytes {
			return tooLarge(lines.complete+1, o)
		}
		if err := s.take(chunk[:n]); err != nil {
			return &Error{Line: lines.complete + 1, cause: err,
				Message: fmt.Sprintf("a stream this long needs a temporary file: %v; give the name of the model's file instead", err)}
		}
		if total%reportEvery < int64(n) {
			progress.Report(ctx, "reading", byteCount(total>>20<<20))
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return readFault(err, packing, lines.complete+1)
		}
	}
	return ctx.Err()
}

func (s *stream) take(chunk []byte) (err error) {
	if s.excess == 0 && int64(s.held.Len()+len(chunk)) <= s.room {
		s.held.Grow(len(chunk)) // doubles the room, where Write would add only a quarter
		s.held.Write(chunk)
		return nil
	}
	s.excess += int64(len(chunk))
	if s.spills && s.spill == nil {
		if s.spill, err = os.CreateTemp("", "infeas-*.tmp"); err != nil {
			return err
		}
		_ = os.Remove(s.spill.Name()) // where an open file can lose its name, even a kill leaves nothing behind
	}
	if s.spills {
		_, err = s.spill.Write(chunk)
	}
	return err
}

func (s *stream) close() {
	if s.spill != nil {
		s.spill.Close()
		os.Remove(s.spill.Name())
	}
}

func readFault(err error, packing string, line int) *Error {
	if packing != "" {
		return &Error{Line: line, cause: err, Message: fmt.Sprintf("the %s data is damaged or cut short: %v", packing, err)}
	}
	return &Error{Line: line, cause: err, Message: text.Cause(err).Error()}
}

// storedSize returns the size of a regular file, and 0 for any other source.
func storedSize(r io.Reader, o Options) (int64, error) {
	file, ok := r.(*os.File)
	if !ok {
		return 0, nil
	}
	info, err := file.Stat()
	switch {
	case err != nil:
		return 0, readFault(err, "", 0)
	case info.IsDir():
		return 0, &Error{Message: "this is a folder; expected a file"}
	case info.Size() > o.MaxBytes:
		return 0, tooLarge(1, o)
	default:
		return info.Size(), nil
	}
}

func tooLarge(line int, o Options) *Error {
	return &Error{Line: line, cause: ErrTooLarge, Message: "the file holds more than the limit of " + byteCount(o.MaxBytes)}
}

func byteCount(n int64) string {
	if n > 0 && n%(1<<20) == 0 {
		return fmt.Sprintf("%d MiB", n>>20)
	}
	return fmt.Sprintf("%d bytes", n)
}

// decompress tells the compression, if any, from the first bytes.
func decompress(r io.Reader) (plain io.Reader, packing string, err error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(6)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, "", err
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		plain, err = gzip.NewReader(buffered)
		return plain, "gzip", err
	case bytes.HasPrefix(head, []byte("BZh")):
		return bzip2.NewReader(buffered), "bzip2", nil
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		plain, err = xz.NewReader(buffered)
		return plain, "xz", err
	default:
		return buffered, "", nil
	}
}

// lineMeter counts the lines that pass through it and measures the last.
type lineMeter struct {
	complete int
	length   int64
}

// add reports whether every line so far is within the limit.
func (l *lineMeter) add(chunk []byte, limit int64) bool {
	if l.length+int64(len(chunk)) <= limit {
		l.length += int64(len(chunk))
		if last := bytes.LastIndexByte(chunk, '\n'); last >= 0 {
			l.complete += bytes.Count(chunk, []byte{'\n'})
			l.length = int64(len(chunk) - last - 1)
		}
		return true
	}
	for _, c := range chunk {
		if c == '\n' {
			l.complete, l.length = l.complete+1, 0
		} else if l.length++; l.length > limit {
			return false
		}
	}
	return true
}
