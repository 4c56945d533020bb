package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"infeas/internal/atomicfile"
)

func filling(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

func TestFailureLosesNothing(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "a"), errors.New("disk full")
	for _, step := range []struct {
		overwrite bool
		content   string
		failure   error
		wantErr   error
		want      string
	}{
		{false, "first", nil, nil, "first"},
		{false, "second", nil, fs.ErrExist, "first"},
		{true, strings.Repeat("x", 1<<20), full, full, "first"},
		{true, "third", nil, nil, "third"},
	} {
		err := atomicfile.Write(path, step.overwrite, filling(step.content, step.failure))
		got, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if !errors.Is(err, step.wantErr) || string(got) != step.want || len(entries) != 1 {
			t.Errorf("got %v, %.20q and %d files; want %v and %q", err, got, len(entries), step.wantErr, step.want)
		}
	}
}

func TestFileThatAppearsMeanwhileIsKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	err := atomicfile.Write(path, false, func(io.Writer) error { return os.WriteFile(path, []byte("theirs"), 0o600) })
	if got, _ := os.ReadFile(path); !errors.Is(err, fs.ErrExist) || string(got) != "theirs" {
		t.Errorf("got %v, %q", err, got)
	}
}

func TestErrorNamesTheUsersFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "a")
	if err := atomicfile.Write(path, true, filling("", nil)); err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
		t.Error(err)
	}
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), atomicfile.Write(link, true, filling("new", nil))); err != nil {
		t.Fatal(err)
	}
	got, _ := os.ReadFile(target)
	if info, _ := os.Stat(target); string(got) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q, %v", got, info.Mode())
	}
}
