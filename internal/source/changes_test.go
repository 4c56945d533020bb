package source

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"infeas/core/model"
	"infeas/internal/lists"
)

func TestAnEditedLineIsPairedWithWhatItWas(t *testing.T) {
	changes, moved := difference("f", lines("a\nlimit = 100\ngone()\nb\n"), lines("# note\na\nnew()\nlimit = 1\nb"))
	want := []Change{{"f", 1, "", "# note"}, {"f", 3, "", "new()"}, {"f", 4, "limit = 100", "limit = 1"}, {"f", 5, "gone()", ""}}
	if !reflect.DeepEqual(changes, want) || !slices.Equal(moved, []int{2, 4, 0, 5}) {
		t.Errorf("got %v and %v", changes, moved)
	}
	if matter := lists.Keep(changes, Change.Matters); len(matter) != 3 {
		t.Errorf("the changes that matter are %v", matter)
	}
}

func TestTheChangesTurnTheOldTextIntoTheNew(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func() []string {
		return lists.Of(rng.IntN(9), func(int) string { return []string{"a", "ab", "b", "cb", "d"}[rng.IntN(5)] })
	}
	for range 2000 {
		was, now := random(), random()
		changes, moved := difference("f", was, now)
		rebuilt := make([]string, len(now))
		for at, line := range moved {
			if line > 0 {
				rebuilt[line-1] = was[at]
			}
		}
		for _, c := range lists.Keep(changes, func(c Change) bool { return c.Now != "" }) {
			rebuilt[c.Line-1] = c.Now
		}
		if !slices.Equal(rebuilt, now) || (len(changes) == 0) != slices.Equal(was, now) {
			t.Fatalf("%q to %q gave %v", was, now, changes)
		}
	}
}

func TestRowsFollowTheirLines(t *testing.T) {
	m := &model.Model{Rows: []model.Row{{Name: "line1[a]"}, {Name: "line2[]"}, {Name: "line2x"}, {Name: "line3[]"}}}
	at := func(line int) *Statement { return &Statement{File: "f", Line: line} }
	earlier := New(m, map[string]string{"f": "one\ntwo\ndropped\nend"}, [3][]*Statement{model.KindRow: {at(1), at(2), at(2), at(3)}})
	(&Script{Files: map[string]string{"f": "first\none\ntwo\nend"}}).Compare(earlier, m, time.Now())
	if got := strings.Join(lists.Map(m.Rows, func(r model.Row) string { return r.Name }), " "); got != "line2[a] line3[] line2x former_line3[]" {
		t.Error(got)
	}
}
