package script

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"infeas/internal/source"
)

// Editor returns the command that opens the user's editor at a statement.
func Editor(at source.Statement) (*exec.Cmd, error) {
	// A saved capture may come from anyone, and only a whole path cannot pass for an option.
	if info, err := os.Stat(at.File); err != nil || !info.Mode().IsRegular() || !filepath.IsAbs(at.File) {
		return nil, fmt.Errorf("%s is not on this machine", at.File)
	}
	fallback := "vi"
	if runtime.GOOS == "windows" {
		fallback = "notepad"
	}
	chosen := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")), fallback)
	words := []string{chosen}
	if _, err := exec.LookPath(chosen); err != nil {
		words = strings.Fields(chosen)
	}
	line := strconv.Itoa(at.Line)
	switch name := strings.ToLower(filepath.Base(words[0])); strings.TrimSuffix(name, filepath.Ext(name)) {
	case "code", "codium", "cursor":
		words = append(words, "--goto", at.File+":"+line)
	case "subl", "zed", "hx":
		words = append(words, at.File+":"+line)
	case "pycharm", "idea", "kate":
		words = append(words, "--line", line, at.File)
	case "notepad":
		words = append(words, at.File)
	default:
		words = append(words, "+"+line, at.File)
	}
	return exec.Command(words[0], words[1:]...), nil
}
