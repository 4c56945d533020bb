package cli_test

import (
	"regexp"
	"strings"
	"testing"
)

var manual = []string{"../../docs/commands.md", "../../docs/workspace.md"}

// The examples expect exit status 0, unless a comment gives another.
func TestEveryExampleInTheManualRuns(t *testing.T) {
	pages := readFile(t, manual[0]) + readFile(t, manual[1])
	t.Chdir(t.TempDir())
	examples := regexp.MustCompile(`(?m)^infeas (.*?)(?: > (\S+))?(?: +# exit (\d))?$`).FindAllStringSubmatch(pages, -1)
	if len(examples) < 20 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, example := range examples {
		r := run(t, strings.ReplaceAll(example[1], "'", "")).exits(int((example[3] + "0")[0] - '0'))
		if example[2] != "" {
			writeFile(t, example[2], r.out)
		}
	}
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	page := strings.ReplaceAll(readFile(t, manual[0]), "-o FILE", "--output FILE") + readFile(t, "../../docs/scripts.md")
	for _, command := range []string{"", "run", "check", "explain", "iis", "farkas", "relax", "solve", "convert", "weights"} {
		for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(run(t, command+" --help").exits(0).out, -1) {
			if !regexp.MustCompile(flag + `[^a-z-]`).MatchString(page) {
				t.Errorf("%s of %q is not in the manual", flag, command)
			}
		}
	}
}
