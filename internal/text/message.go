package text

import (
	"errors"
	"io/fs"
	"os"
	"strings"
)

// Sentence gives a note its capital letter and full stop. An empty note stays empty.
func Sentence(note string) string {
	if note == "" {
		return ""
	}
	if 'a' <= note[0] && note[0] <= 'z' {
		note = strings.ToUpper(note[:1]) + note[1:]
	}
	return strings.TrimSuffix(note, ".") + "."
}

// Cause strips the operation and path from an error of the file system, for a
// message that names the user's own file and not a temporary one.
func Cause(err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		return onPath.Err
	}
	if onLink, ok := errors.AsType[*os.LinkError](err); ok {
		return onLink.Err
	}
	return err
}
