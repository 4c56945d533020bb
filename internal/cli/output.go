package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/text"
)

func withForceHint(err error) error {
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; --force replaces it", err)
	}
	return err
}

// checkModelTarget finds what would keep a model from being written to path,
// so that a long solve is not wasted. An empty path asks for no file.
func (o *options) checkModelTarget(path string) error {
	if _, err := format.KindOf(path); err != nil && path != "" {
		return err
	}
	return o.checkTarget(path)
}

// checkTarget is checkModelTarget for a file of any kind.
func (o *options) checkTarget(path string) error {
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		err = probeFolder(filepath.Dir(path))
	case info.Mode().IsRegular() && !o.force:
		err = fs.ErrExist
	}
	if err != nil {
		return withForceHint(fmt.Errorf("cannot write %s: %w", path, text.Cause(err)))
	}
	return nil
}

func probeFolder(folder string) error {
	file, err := os.CreateTemp(folder, ".infeas-*.tmp")
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// writeModel writes a file that the user asked for. A failure is kept until
// the report is out, so that the result is not lost with the file.
func (s *session) writeModel(path, what string, m *model.Model) {
	warnings, err := format.WriteFile(path, m, s.force)
	if err != nil {
		s.failure = withForceHint(err)
		return
	}
	s.warn(placed(path, warnings)...)
	s.written = append(s.written, writtenFile{path: path, what: what})
}

type writtenFile struct{ path, what string }
