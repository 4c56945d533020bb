package cli

import (
	"bufio"
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/format"
	"infeas/core/model"
)

// staleRow returns a session, and a diagnosis whose one cause, which is not likely, is that an equality should not exist.
func staleRow(t *testing.T) (*session, *diagnose.Diagnosis) {
	m, _, err := format.Read(t.Context(), strings.NewReader("min x\nst\nneed: x >= 5\nstale: x = 3\nend"), "plan.lp", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	d := *diagnose.New(m, diagnose.Options{}).Diagnosis()
	d.Causes = []cause.Cause{{
		Kind: cause.Empty, Cures: true, Features: []cause.Feature{{Name: "alone", Share: -0.5}},
		Edits: []cause.Edit{{Member: model.RowMember(1, model.Lower), Lower: -model.Inf, Upper: model.Inf}},
	}}
	d.Places = []cause.Place{{Title: "stale", Rows: []int{1}, Observations: []string{"It is alone."}}}
	return &session{options: &options{}, app: &app{console: newConsole(Streams{Err: &strings.Builder{}})}, model: m}, &d
}

func TestAPossibilityIsWrittenOnlyByItsNumber(t *testing.T) {
	for _, name := range []string{"mended.lp", "mended.mps", "mended.nl"} {
		s, d := staleRow(t)
		o := explainOptions{output: filepath.Join(t.TempDir(), name)}
		if o.writeMended(s, d) || len(s.written) > 0 || !strings.Contains(s.warnings[0], "--cause=N") {
			t.Fatalf("unasked, it wrote %v and warned %q", s.written, s.warnings)
		}
		o.cause = 1
		if !o.writeMended(s, d) || s.failure != nil {
			t.Fatalf("%s is not written: %v", name, s.failure)
		}
		mended, _, err := format.ReadFile(t.Context(), o.output, format.Options{})
		if err != nil || farkas.Decide(t.Context(), mended, farkas.Options{}).Status != model.Feasible || mended.Feasible([]float64{4}, 0) {
			t.Errorf("%s reads back as %+v, %v", name, mended, err)
		}
	}
}

func TestCausesAndPlacesInJSON(t *testing.T) {
	s, d := staleRow(t)
	var out strings.Builder
	j := &jsonWriter{out: bufio.NewWriter(&out)}
	j.object("", func() {
		causesJSON(j, d)
		s.placesJSON(j, d.Places)
	})
	if err := j.out.Flush(); err != nil || !json.Valid([]byte(out.String())) {
		t.Fatal(err, out.String())
	}
	for _, want := range []string{
		`"likely":false`, `"evidence":[{"name":"alone","share":-0.5}]`, `"name":"stale","lower":null,"upper":null`,
		`"rows":["stale"],"columns":[],"observations":["Itisalone."]`,
	} {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), ""), want) {
			t.Errorf("no %s in\n%s", want, out.String())
		}
	}
}
