package script

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"infeas/core/model"
	"infeas/internal/source"
	"infeas/internal/testmodels"
)

func written(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "1-1.capture")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, content string) (*model.Model, *source.Script, error) {
	s, err := Open(written(t, content))
	if err != nil {
		return nil, nil, err
	}
	return s.Model()
}

func runOf(t *testing.T, file string, limit float64) *Run {
	r := &Run{folder: filepath.Dir(written(t, testmodels.Capture(file, limit)))}
	r.collect(nil)
	return r
}

func TestACaptureIsReadHoweverItsLinesEnd(t *testing.T) {
	whole := testmodels.Capture("plan.py", 3)
	for _, content := range []string{whole, byteOrderMark + whole, strings.ReplaceAll(whole, "\n", "\r\n"), strings.TrimSpace(whole), whole + "\n"} {
		m, script, err := read(t, content)
		if err != nil || !IsCapture(written(t, content)) {
			t.Fatal(err)
		}
		if at := script.Of(m, model.RowMember(1, model.Lower)); m.Rows[0].Upper != 3 || m.Columns[0].Upper != model.Inf || at.Place() != "plan.py:4" {
			t.Errorf("read %+v, with a row at %v", m, at)
		}
	}
}

func TestADamagedCaptureGivesNoModel(t *testing.T) {
	whole := testmodels.Capture("plan.py", 3)
	for cut := 1; cut < len(whole)-1; cut++ {
		if _, _, err := read(t, whole[:cut]); err == nil {
			t.Fatalf("the first %d bytes gave a model", cut)
		}
	}
	extras := func(extra string) [2]string { return [2]string{`"extras":[]`, `"extras":[` + extra + `]`} }
	for _, edit := range [][2]string{
		{`capture":1`, `capture":2`}, {`"line4[]"`, `"line3[]"`}, {`["x"]`, `[]`}, {`"line":3`, `"line":0`}, {`"indices":"A`, `"indices":"B`},
		extras(`{"row":2}`), extras(`{"row":0,"when":[1,1]}`), extras(`{"products":[[0,1,1]]}`),
		extras(`{"formula":[["log",2],[0],1]}`), extras(`{"formula":[[1]]}`), extras(`{"formula":[1,2]}`), extras(`{"formula":[["gamma",1],1]}`),
	} {
		if _, _, err := read(t, strings.Replace(whole, edit[0], edit[1], 1)); err == nil || !strings.Contains(err.Error(), ".capture") {
			t.Errorf("%s gave the error %v", edit[1], err)
		}
	}
}

func TestAFormulaIsReadInPrefixOrder(t *testing.T) {
	m, _, err := read(t, strings.Replace(testmodels.Capture("plan.py", 3), `"extras":[]`,
		`"extras":[{"row":0,"products":[[0,0,2],[0,0,1]],"formula":[["/",2],["+",3],[0],1,["-",1],2,4]}]`, 1))
	if err != nil {
		t.Fatal(err)
	}
	if level := m.Level(model.RowMember(0, model.Upper), []float64{3}); level != 3+27+0.5 {
		t.Error(level)
	}
}

func TestMissingDataIsTracedToItsLine(t *testing.T) {
	if _, _, err := read(t, testmodels.Capture("plan.py", math.NaN())); err == nil || !strings.HasPrefix(err.Error(), "plan.py:3: line3[] has the bounds") {
		t.Error(err)
	}
}

func TestHistoryKeepsOnlyFeasibleRunsAndStaysSmall(t *testing.T) {
	h := History{Folder: filepath.Join(t.TempDir(), "history"), MostBytes: 4000}
	earlierLimit := func(file string) float64 {
		r := runOf(t, file, 3)
		m, script, _ := r.Solves[0].Model()
		if _, err := h.Remember(r); err != nil {
			t.Fatal(err)
		}
		if earlier := h.Earlier(r, r.Solves[0], m, script); earlier != nil && len(script.Changes) == 1 {
			return earlier.Rows[0].Upper
		}
		return 0
	}
	if isNew, err := h.Remember(runOf(t, "a.py", 9)); !isNew || err != nil {
		t.Fatal(isNew, err)
	}
	if got := []float64{earlierLimit("a.py"), earlierLimit("a.py"), earlierLimit("b.py")}; !slices.Equal(got, []float64{9, 9, 0}) {
		t.Errorf("the remembered limits are %v", got)
	}
	for _, file := range strings.Fields("b c d e f g h") {
		_, _ = h.Remember(runOf(t, file, 8))
	}
	if kept, _ := os.ReadDir(h.Folder); len(kept) < 2 || len(kept) > 4 {
		t.Errorf("%d runs of about 1,000 bytes are kept in 4,000", len(kept))
	}
}

func TestTheEditorIsSentToTheLine(t *testing.T) {
	file := written(t, "")
	t.Setenv("VISUAL", "")
	for editor, want := range map[string]string{"nano": "nano +7 FILE", "code --wait": "code --wait --goto FILE:7", "/opt/subl": "/opt/subl FILE:7"} {
		t.Setenv("EDITOR", editor)
		if cmd, err := Editor(source.Statement{File: file, Line: 7}); err != nil || strings.ReplaceAll(strings.Join(cmd.Args, " "), file, "FILE") != want {
			t.Errorf("%s gave %v, %v", editor, cmd, err)
		}
	}
	if _, err := Editor(source.Statement{File: "script_test.go", Line: 1}); err == nil {
		t.Error("a path that is not whole was opened")
	}
}
