// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"infeas/internal/text"
)

// Write gives path the content that fill writes. The content goes to a
// temporary file beside it, which takes the name only once it is complete, so
// a failure leaves what was there before. An existing file keeps its
// permissions, and a symbolic link keeps pointing at it. Without overwrite, an
// existing file gives an error that matches [fs.ErrExist]. A device or a pipe
// is written in place.
func Write(path string, overwrite bool, fill func(io.Writer) error) error {
	if err := write(path, overwrite, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, text.Cause(err))
	}
	return nil
}

// WriteString is [Write] for content that is at hand.
func WriteString(path string, overwrite bool, content string) error {
	return Write(path, overwrite, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}

func write(path string, overwrite bool, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, nil, overwrite, fill)
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return writeInPlace(path, fill)
	case !overwrite:
		return fs.ErrExist
	case old.Mode().Perm()&0o222 == 0:
		return fs.ErrPermission
	default:
		return replace(path, old, overwrite, fill)
	}
}

func replace(path string, old fs.FileInfo, overwrite bool, fill func(io.Writer) error) error {
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".infeas-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	defer file.Close()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := buffered(file, fill); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	if !overwrite {
		// A link, unlike a rename, fails if the name has been taken meanwhile.
		if err := os.Link(temporary, path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return os.Rename(temporary, path)
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return buffered(file, fill)
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	out := bufio.NewWriterSize(file, 1<<16)
	if err := fill(out); err != nil {
		return err
	}
	return out.Flush()
}
