package tui

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"infeas/core/diagnose"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/views"
)

// offerScenarios is the menu of pinned repairs.
func (s *session) offerScenarios() {
	const none = "no repair is pinned yet"
	names := s.work.Scenarios()
	pick := func(title string, run func(name string)) func() {
		return func() {
			s.choose(title, numbered(lists.Map(names, func(name string) option { return offer("", name, "", func() { run(name) }) }))...)
		}
	}
	s.choose("Scenarios",
		offer("p", "pin this repair", "under a name, with all its settings", s.askPin),
		offer("c", "compare them", strings.Join(names, ", "), s.compareScenarios).unless(len(names) == 0, none),
		offer("b", "go back to one", "its settings replace the present ones", pick("Go back to", s.restore)).unless(len(names) == 0, none),
		offer("x", "forget one", "", pick("Forget", s.unpin)).unless(len(names) == 0, none))
}

// numbered gives the first options the digits as their keys.
func numbered(options []option) []option {
	for at := range options[:min(9, len(options))] {
		options[at].Key = strconv.Itoa(at + 1)
	}
	return options
}

// askPin asks even while there is no repair to pin, so that a name typed ahead is not taken for commands.
func (s *session) askPin() {
	letter := 'A'
	for slices.Contains(s.work.Scenarios(), string(letter)) {
		letter++
	}
	s.ask("pin as", "", "a name, or enter for "+string(letter), func(name string) error {
		shown := s.repairs.shown
		if reason := s.noRepair(); reason != "" {
			return errors.New(reason)
		} else if shown.Improving {
			return errors.New("the repair is still improving; wait, or stop it with esc twice")
		}
		if name = strings.TrimSpace(name); name == "" {
			name = string(letter)
		}
		if err := s.work.Pin(name, shown.Repair); err != nil {
			return err
		}
		s.repairs.pinned[name] = *shown
		s.resummarise()
		s.confirm("Pinned as " + name + ". Repair by family shows its totals; @ compares more.")
		return nil
	})
}

func (s *session) unpin(name string) {
	if err := s.work.Unpin(name); err != nil {
		s.fail(err)
		return
	}
	s.resummarise()
	s.tell("Forgot " + name + ". u undoes it.")
}

// restore goes back to a scenario's settings. A repair that was pinned since the model was read is shown
// as it was, since a new solve might find another that is as cheap.
func (s *session) restore(name string) {
	gone, err := s.work.Restore(name)
	if err != nil {
		s.fail(err)
		return
	}
	pinned, kept := s.summary().Repairs[slices.Index(s.work.Scenarios(), name)], s.repairs.pinned[name]
	s.edited = true
	s.forgetRepairs()
	// An undo may have brought back an earlier scenario of the same name.
	if r := kept.Repair; r != nil && r.Metric == pinned.Metric && r.Value == pinned.Value && r.Objective == pinned.Objective && len(r.Moves) == pinned.Moved {
		s.repairs.byMetric[r.Metric] = &kept
	}
	s.follow()
	s.tell(strings.Join(append([]string{"Back at the settings of " + name + ". u undoes it."}, lists.Map(gone, dropped)...), " "))
}

func dropped(name string) string {
	return "The model no longer has " + name + ", so its edits were dropped."
}

// compareScenarios opens a sheet, which takes in the present repair when that arrives.
func (s *session) compareScenarios() {
	opened := &sheet{app: s.app}
	opened.screen = func(_ views.List, size views.Size) []views.Line {
		summary := *s.summary()
		if shown := s.repairs.shown; shown != nil && shown.Outdated {
			summary.Repairs = summary.Repairs[:len(s.work.Scenarios())]
		}
		rows := grid.Compare(&summary)
		opened.resize(len(rows) - 1)
		return views.Scenarios(rows, opened.List, size)
	}
	s.overlay = opened
}

// summary returns the repair on show and the pinned ones, by family. It is kept, as it takes a pass over the model.
func (s *session) summary() *diagnose.Summary {
	if repair := s.repairs.repair(); s.summarised.summary == nil || s.summarised.repair != repair {
		s.summarised = summarised{new(s.work.Summary(repair)), repair}
	}
	return s.summarised.summary
}

// resummarise follows a change to the workspace that leaves the repair as it is.
func (s *session) resummarise() {
	s.summarised = summarised{}
	s.refresh()
}
