package cause_test

import (
	"io"
	"testing"

	"infeas/core/cause"
	samples "infeas/sample-models"
)

func TestTheSamplesHaveTheCausesThatTheyTeach(t *testing.T) {
	const none = cause.Kind("")
	for name, want := range map[string]cause.Kind{
		"workshop": none, "diet": none, "shortage": none, "crates": none, "radio": none, "goals": none,
		"typo": cause.Unit, "heating": cause.Unit, "battery": none, "island": none, "three-errors": cause.Several,
		"borderline": cause.Rounding, "twelfths": cause.Rounding,
	} {
		file, err := samples.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		text, _ := io.ReadAll(file)
		r, _ := find(t, read(t, string(text)), cause.Options{})
		got := none
		if len(r.Causes) > 0 && r.Causes[0].Likely && r.Causes[0].Cures {
			got = r.Causes[0].Kind
		}
		if got != want {
			t.Errorf("%s: %s", name, brief(r))
		}
	}
}
