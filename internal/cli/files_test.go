package cli_test

import (
	"context"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
	"unicode"

	"infeas/internal/cli"
)

func TestWrittenModelsHaveTheVerdictThatTheyShould(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, extension := range []string{".lp", ".mps", ".mps.gz"} {
		run(t, "relax sample:workshop -o repaired"+extension).exits(0).says("Wrote the repaired model")
		run(t, "check repaired"+extension).exits(0)
		run(t, "iis sample:workshop -o conflict"+extension).exits(0)
		run(t, "check --json conflict"+extension).exits(1).has("model.rows", 1)
		run(t, "relax sample:workshop --elastic-name=total=pain --write-elastic elastic"+extension).exits(0)
		run(t, "solve --json elastic"+extension).has("objective", 42.5).has("point.pain", 42.5)
		run(t, "convert sample:workshop --json same"+extension).exits(0).has("written", "same"+extension)
		run(t, "relax --json same"+extension).has("repair.value", 42.5)
	}
}

func TestWeightsAndWorkspacesComeBackAsTheyLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	run(t, "weights sample:workshop --weight=col:*=never --full -o w.csv").exits(0)
	run(t, "relax sample:workshop --weights=w.csv --metric=max --save-workspace=w.json --json").has("repair.value", 27.5)
	run(t, "relax sample:workshop --workspace=w.json --json").has("repair.value", 27.5)
	run(t, "relax sample:workshop --metric=sum --workspace=w.json --json").has("repair.value", 47.5)
	pipe(t, clash, "relax - --workspace=w.json --json").has("warnings.length", 1).says(`gone from the model, so left out: column "x1" and column "x2"`)
}

func TestNoFileIsReplacedWithoutForce(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, line := range []string{
		"convert sample:workshop kept.lp", "iis sample:workshop -o kept.lp", "relax sample:workshop -o kept.lp",
		"relax sample:workshop --write-elastic kept.lp", "weights sample:workshop -o kept.lp",
	} {
		writeFile(t, "kept.lp", "mine")
		if run(t, line).exits(2).says("--force"); readFile(t, "kept.lp") != "mine" {
			t.Errorf("%s replaced the file", line)
		}
		if run(t, line+" --force").exits(0); readFile(t, "kept.lp") == "mine" {
			t.Errorf("%s --force did not replace the file", line)
		}
	}
	run(t, "check sample:workshop --save-workspace=kept.lp --force").exits(2).says("not a workspace")
	run(t, "relax sample:workshop -o nowhere/out.lp").exits(2).says("cannot write nowhere/out.lp")
}

func TestAFullDiskLosesTheFileButNotTheResult(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := os.Stat("/dev/full"); err != nil || os.Symlink("/dev/full", "out.lp") != nil {
		t.Skip("this system has no /dev/full")
	}
	run(t, "relax sample:workshop -o out.lp").exits(2).says("sum = 42.5", "cannot write out.lp: no space left")
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func runInto(t *testing.T, out writerFunc, line string) result {
	var err strings.Builder
	status := cli.Run(t.Context(), strings.Fields(line), cli.Streams{Out: out, Err: &err})
	return result{T: t, command: line, status: status, err: err.String()}
}

func TestAClosedPipeIsAnErrorAndLosesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	closed := func([]byte) (int, error) { return 0, &fs.PathError{Op: "write", Path: "stdout", Err: syscall.EPIPE} }
	for _, line := range []string{"relax sample:workshop -o out.lp", "iis sample:three-errors --all", "weights sample:workshop"} {
		if r := runInto(t, closed, line).exits(2); r.err != "cannot write to standard output: broken pipe\n" {
			t.Errorf("%s: %q", line, r.err)
		}
	}
	run(t, "check out.lp").exits(0)
}

func TestConflictsStreamOneByOne(t *testing.T) {
	var pieces []string
	runInto(t, func(p []byte) (int, error) {
		pieces = append(pieces, string(p))
		return len(p), nil
	}, "iis testdata/cases/two-conflicts.lp --all").exits(0)
	if len(pieces) != 3 || !strings.Contains(pieces[0], "Conflict 1") || !strings.Contains(pieces[1], "Conflict 2") {
		t.Errorf("written as %q", pieces)
	}
}

func TestAPanicBecomesAClearError(t *testing.T) {
	runInto(t, func([]byte) (int, error) { panic("out of luck") }, "check sample:workshop").
		exits(4).says("internal error: out of luck", "not in your model")
}

func TestAnInterruptStillGivesAReportMarkedUnfinished(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range []string{"check", "explain", "farkas", "iis", "relax", "solve"} {
		runUnder(ctx, t, chain(2000), command, "-", "--json").exits(3).has("status", "undecided").has("stopped", true)
		runUnder(ctx, t, chain(2000), command, "-").exits(3).says("Unfinished")
	}
}

func TestTheTimeLimitEndsAWaitForInput(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	var out strings.Builder
	if status := cli.Run(t.Context(), []string{"check", "-", "--time-limit=10ms"}, cli.Streams{In: silent, Out: &out, Err: &out}); status != 3 {
		t.Errorf("exit status %d: %s", status, &out)
	}
}

func TestNoControlCharacterOfANameIsPrinted(t *testing.T) {
	const name = "a\x7f\u009b31m\u202eb"
	mps := strings.ReplaceAll("NAME %\nROWS\n N obj\n G %\nCOLUMNS\n x% % 1\nRHS\n R % 3\nBOUNDS\n UP B x% -1\nENDATA\n", "%", name)
	for _, line := range []string{
		"check -", "explain -", "explain - --markdown", "farkas -", "iis - --remedies", "iis - --by-family", "relax -",
		"solve - --off=row:*", "check - --off=ab", "check - --\x1b[2J", "iis - --json", "explain - --json", "relax - --json",
	} {
		r := pipe(t, mps, line)
		if strings.ContainsFunc(r.out+r.err, func(char rune) bool { return char != '\n' && !unicode.IsGraphic(char) }) {
			t.Errorf("%q prints %q", line, r.out+r.err)
		}
	}
	pipe(t, strings.ReplaceAll(mps, "\x7f", "\x1b["), "iis -").says(`a\x1b[`)
	pipe(t, mps, "iis - --json").has("conflicts.0.members.0.name", name)
}
