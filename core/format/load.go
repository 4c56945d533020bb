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
)

const (
	chunkSize = 64 << 10
	// usualPacking is about how many times smaller compression makes a model.
	usualPacking = 10
)

// load returns the decompressed content. It checks the limits as it goes, so
// that a hostile file is refused before it has filled the memory.
func load(ctx context.Context, r io.Reader, o Options) (string, error) {
	size, err := storedSize(r, o)
	if err != nil {
		return "", err
	}
	plain, packing, err := decompress(r)
	if packing != "" {
		size = min(size*usualPacking, o.MaxBytes)
	}
	var content strings.Builder
	content.Grow(int(size))
	chunk := make([]byte, chunkSize)
	var lines lineMeter
	for err == nil {
		if ctx.Err() != nil {
			return "", ctx.Err()
		}
		var n int
		n, err = plain.Read(chunk)
		if !lines.add(chunk[:n], o.MaxLine) {
			return "", &Error{Line: lines.complete + 1, cause: ErrLineTooLong,
				Message: "this line is longer than the limit of " + byteCount(o.MaxLine)}
		}
		if int64(content.Len()+n) > o.MaxBytes {
			return "", tooLarge(lines.complete+1, o)
		}
		content.Grow(n) // doubles the room, where Write would add only a quarter
		content.Write(chunk[:n])
		if content.Len()>>23 != (content.Len()-n)>>23 {
			progress.Report(ctx, "reading", byteCount(int64(content.Len()>>20<<20)))
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		return content.String(), nil
	case packing != "":
		return "", &Error{Line: lines.complete + 1, cause: err,
			Message: fmt.Sprintf("the %s data is damaged or cut short: %v", packing, err)}
	default:
		return "", &Error{Line: lines.complete + 1, cause: err, Message: withoutPath(err).Error()}
	}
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
		return 0, &Error{Message: withoutPath(err).Error(), cause: err}
	case info.IsDir():
		return 0, &Error{Message: "this is a folder; expected an MPS or LP file"}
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

// respelling lists pairs: a character that word processors put in, and its plain form.
type respelling []string

var (
	plainBlanks = respelling{
		"\u00a0", " ", "\u2002", " ", "\u2003", " ", "\u2007", " ", "\u2009", " ", "\u202f", " ", "\u3000", " ",
		"\u200b", "", "\ufeff", "", "\u2018", "'", "\u2019", "'",
	}
	plainSigns = respelling{
		"\u2212", "-", "\u2010", "-", "\u2011", "-", "\u2012", "-", "\u2013", "-", "\u2014", "-",
		"≤", "<=", "≥", ">=", "⩽", "<=", "⩾", ">=", "≦", "<=", "≧", ">=", "→", "->", "∞", "inf",
	}
)

func (r respelling) replace(source string) string {
	if isASCII(source) {
		return source
	}
	for at := 0; at < len(r); at += 2 {
		source = strings.ReplaceAll(source, r[at], r[at+1])
	}
	return source
}

func isASCII(s string) bool {
	var seen uint64
	for ; len(s) >= 8; s = s[8:] {
		seen |= uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
			uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
	}
	for at := range len(s) {
		seen |= uint64(s[at])
	}
	return seen&0x8080808080808080 == 0
}
