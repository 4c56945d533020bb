package tui

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/testmodels"
)

// mistake is a case of the collection of real models: edits that make one infeasible.
type mistake struct {
	Model, Kind string
	// Edits holds [kind, name, lower, upper] or ["term", row, column, value].
	Edits [][4]json.RawMessage
}

// firstMistakes returns one mistake for each real model.
func firstMistakes(t *testing.T) []mistake {
	file, err := os.Open(testmodels.Path(t, "real", "mistakes.jsonl.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	content, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	var cases []mistake
	for lines := json.NewDecoder(content); ; {
		var c mistake
		if err := lines.Decode(&c); errors.Is(err, io.EOF) {
			return cases
		} else if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(cases, func(other mistake) bool { return other.Model == c.Model }) {
			cases = append(cases, c)
		}
	}
}

func (c mistake) plantIn(m *model.Model) (*model.Model, error) {
	directory := model.NewDirectory(m)
	var edits []cause.Edit
	for _, fields := range c.Edits {
		var kind, name, column string
		e := cause.Edit{Op: cause.SetBounds, Lower: -model.Inf, Upper: model.Inf}
		err := errors.Join(json.Unmarshal(fields[0], &kind), json.Unmarshal(fields[1], &name))
		if kind == "term" {
			err = errors.Join(err, json.Unmarshal(fields[2], &column), json.Unmarshal(fields[3], &e.Term.Coef))
			e.Op = cause.SetCoefficient
			e.Term.Col, _ = directory.Find(model.KindColumn, column)
		} else {
			err = errors.Join(err, json.Unmarshal(fields[2], &e.Lower), json.Unmarshal(fields[3], &e.Upper))
		}
		if kind == "column" {
			e.Member.Kind = model.KindColumn
		}
		var found bool
		if e.Member.Index, found = directory.Find(e.Member.Kind, name); err != nil || !found {
			return nil, errors.Join(errors.New("cannot plant "+name), err)
		}
		edits = append(edits, e)
	}
	return cause.Apply(m, edits), nil
}

var (
	// wrapping matches what Pyomo and linopy put around a name.
	wrapping = regexp.MustCompile(`\b[cr]_[elu]_|\)_|\)#\d`)
	// nameOnLine matches what a line of a list says up to the end of its name.
	nameOnLine = regexp.MustCompile(`^[ ▸▲▼◆Σ━╸✗?]*(?:[-+][\d.e+-]+ × \(|(?:needs|gives|via) +[\d.e+-]* +)?(.*?)(?:  |: | [≤≥=] | integer|$)`)
)

// seesEachNameOnce fails if two lines of a list are about different rows or
// columns and give the same name under the same heading.
func (u *user) seesEachNameOnce() {
	u.Helper()
	screen := u.app.session.screen()
	list, frame := screen.position(), u.app.frame
	defer func(was cursor) { *list = was; screen.update(u.app.session.scene()) }(*list)
	heading, last, seen := "", -1, map[string]model.Member{}
	for _, line := range frame[3:] {
		main := string([]rune(line.String())[:min(len([]rune(line.String())), u.app.session.mainSize().Width-1)])
		place, listed := line.Item()
		previous := last
		switch last = place; {
		case !listed && previous >= 0:
			heading = strings.TrimSpace(main)
		case !listed:
			heading += strings.TrimSpace(main)
		}
		if !listed || place == previous {
			continue
		}
		list.moveTo(place)
		screen.update(u.app.session.scene())
		chosen := screen.selection()
		if !chosen.single() {
			continue
		}
		owner, name := chosen.owners[0], heading+"/"+nameOnLine.FindStringSubmatch(main)[1]
		if other, taken := seen[name]; taken && (other.Kind != owner.Kind || other.Index != owner.Index) {
			u.Fatalf("%v and %v are both %q on:\n%s", other, owner, name, u.screen())
		}
		seen[name] = owner
	}
}

func (u *user) seesNoWrapping() {
	u.Helper()
	for _, line := range u.app.frame {
		// The side panel is the inspector, which gives the exact name.
		main := []rune(line.String())
		if found := wrapping.FindString(string(main[:min(len(main), u.app.session.mainSize().Width)])); found != "" {
			u.Fatalf("%q is on:\n%s", found, u.screen())
		}
	}
}

func TestRealModelsAreReadableOnEveryScreen(t *testing.T) {
	for _, c := range firstMistakes(t) {
		t.Run(strings.TrimSuffix(c.Model, ".mps.gz"), func(t *testing.T) {
			u := starts(t, Config{Source: testmodels.Path(t, "real", c.Model), Load: func(ctx context.Context, source string) (Loaded, error) {
				given, err := load(ctx, source)
				if err != nil {
					return Loaded{}, err
				}
				m, err := c.plantIn(given.Work.Original())
				return Loaded{Work: workspace.New(m)}, err
			}})
			u.waitsUntil(func() bool {
				search := u.app.jobs.current[analysing]
				return (search != nil && search.extra) || !u.app.jobs.busy()
			})
			if s := u.app.session; s.catalogue.size() > mostSolvedInFull || s.work.Model().Discrete() {
				u.hurries("esc", "esc")
			}
			u.waits().sees("✗ INFEASIBLE")
			for _, size := range [][2]int{{80, 24}, {160, 50}} {
				u.resizes(size[0], size[1])
				for _, key := range strings.Fields("1 2 pgdown G g 3 f pgdown f 4 G 5 enter pgdown G f pgdown f 6 7 G") {
					u.hurries(key).checksFrame()
					if len(u.app.session.browser.trail) > 1 {
						u.hurries("esc")
					}
					u.seesNoWrapping()
					u.seesEachNameOnce()
				}
			}
		})
	}
}

// mostSolvedInFull is the number of rows and columns above which the test stops the work at the
// first conflict, as it does for an integer model.
const mostSolvedInFull = 3000
