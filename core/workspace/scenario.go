package workspace

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// scenario is a pinned repair, told by names, with the settings that gave it.
type scenario struct {
	pinned
	moves    []pinnedMove
	settings *document
}

// pinned is what a scenario's repair achieved.
type pinned struct {
	Name    string  `json:"name"`
	Value   float64 `json:"value"`
	Optimal bool    `json:"optimal"`
	// Objective is nil if it has no finite value.
	Objective *float64 `json:"objective"`
	Optimised bool     `json:"optimised"`
	// Fingerprint tells whether the model has changed since.
	Fingerprint string `json:"fingerprint"`
}

type pinnedMove struct {
	address
	// Family places the move once its name is gone from the model.
	Family   string  `json:"family"`
	Bound    float64 `json:"bound"`
	NewBound float64 `json:"new_bound"`
}

func (w *Workspace) scenarios() []scenario {
	if w.mode.scenarios == nil {
		return nil
	}
	return *w.mode.scenarios
}

// Scenarios names the pinned repairs, in the order in which they were first pinned.
func (w *Workspace) Scenarios() []string {
	return lists.Map(w.scenarios(), func(s scenario) string { return s.Name })
}

func (w *Workspace) findScenario(name string) (int, error) {
	at := slices.Index(w.Scenarios(), strings.TrimSpace(name))
	if at < 0 {
		return at, fmt.Errorf("no repair is pinned as %q%s", name, among("scenarios", w.Scenarios()))
	}
	return at, nil
}

func checkScenarioName(name string) error {
	if name == "" || name != text.Printable(name) {
		return errors.New("a scenario needs a name of plain text, such as overtime first")
	}
	return nil
}

// Pin keeps a repair of the workspace as it stands under a name, together with every
// setting and edit. It replaces a scenario of that name. Like any edit it can be undone.
func (w *Workspace) Pin(name string, r *relax.Repair) error {
	s := w.record(strings.TrimSpace(name), r)
	if err := checkScenarioName(s.Name); err != nil {
		return err
	}
	s.Fingerprint, s.settings = w.fingerprint(), w.document()
	s.settings.mode.scenarios = nil
	all := slices.Clone(w.scenarios())
	if at, err := w.findScenario(name); err == nil {
		all[at] = s
	} else {
		all = append(all, s)
	}
	w.Batch("pinning "+s.Name, func() { w.mode.scenarios = &all })
	return nil
}

// record tells a repair by names.
func (w *Workspace) record(name string, r *relax.Repair) scenario {
	s := scenario{pinned: pinned{Name: name, Value: r.Value, Optimal: r.Optimal, Optimised: w.mode.objective != relax.Ignore && r.Optimal && !r.Unbounded}}
	if !math.IsNaN(r.Objective) && !math.IsInf(r.Objective, 0) {
		s.Objective = new(r.Objective)
	}
	s.moves = lists.Map(r.Moves, func(move relax.Move) pinnedMove {
		return pinnedMove{w.addressOf(move.Member), w.Labels().Family(move.Member).Name, move.Bound, move.NewBound}
	})
	return s
}

// Unpin forgets a scenario.
func (w *Workspace) Unpin(name string) error {
	at, err := w.findScenario(name)
	if err == nil {
		w.Batch("unpinning "+w.Scenarios()[at], func() { w.mode.scenarios = new(slices.Delete(slices.Clone(w.scenarios()), at, at+1)) })
	}
	return err
}

// Restore goes back to the settings and edits of a scenario, as one step, and returns what is
// gone from the model, as [Load] does. The scenarios stay, and so do groups that were made since.
func (w *Workspace) Restore(name string) (gone []string, err error) {
	at, err := w.findScenario(name)
	if err != nil {
		return nil, err
	}
	s, now := w.scenarios()[at], w.mode
	w.Batch("going back to "+s.Name, func() {
		for id := range layerCount {
			w.clear(id)
		}
		gone = s.settings.applyTo(w)
		later := lists.Keep(now.policy.groups, func(g Group) bool { return w.findGroup(g.Name) < 0 })
		w.mode.policy, w.mode.scenarios = &policy{w.mode.policy.rules, slices.Concat(w.Groups(), later)}, now.scenarios
	})
	return gone, nil
}

// outcome returns the scenario as a column of a summary.
func (s *scenario) outcome(of mode) diagnose.Outcome {
	o := diagnose.Outcome{
		Name: s.Name, Metric: of.metric, Mode: of.objective, Relative: of.relative, Fair: of.fair,
		Value: s.Value, Optimal: s.Optimal, Objective: math.NaN(), Optimised: s.Optimised, Moved: len(s.moves),
	}
	if s.Objective != nil {
		o.Objective = *s.Objective
	}
	return o
}

// fingerprint hashes the sense, bounds, costs and linear terms of the original model.
func (w *Workspace) fingerprint() string {
	if w.hashed != "" {
		return w.hashed
	}
	hash, buffer := fnv.New64a(), []byte(fmt.Sprint(w.original.Maximize))
	add := func(numbers ...float64) {
		for _, x := range numbers {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(x+0))
		}
		_, _ = hash.Write(buffer) // a hash never fails
		buffer = buffer[:0]
	}
	for _, row := range w.original.Rows {
		add(row.Lower, row.Upper)
		for _, t := range row.Terms {
			add(float64(t.Col), t.Coef)
		}
	}
	for j, column := range w.original.Columns {
		if add(column.Lower, column.Upper, column.Cost); w.original.Has(model.ColumnMember(j, model.Integer)) {
			add(1)
		}
	}
	w.hashed = fmt.Sprintf("%016x", hash.Sum64())
	return w.hashed
}
