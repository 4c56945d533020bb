package tui

import (
	"infeas/views"
)

// screen is a cursor and a layout. It sees the session only through a scene, and changes
// nothing but itself. What its keys do is in the table of commands.
type screen interface {
	// update catches up with the session. It is called before any other method.
	update(scene)
	position() *cursor
	selection() selection
	view(size views.Size) []views.Line
	// status is shown above the bottom line while there is no notice.
	status() views.Line
}

// scene is all that a screen may read.
type scene struct {
	// facts is replaced, never changed, so a screen can tell that it is behind.
	facts     *views.Facts
	analysis  *views.Analysis
	repairs   *repairs
	catalogue *catalogue
	// room is the size of the screen, and panel says that a side panel describes its selection.
	room  views.Size
	panel bool
	// playing says that the cursor moves on by itself, and edited that the user has made an edit.
	playing, edited bool
}

// base is the part that every screen has.
type base struct {
	scene
	cursor
}

func (*base) status() views.Line { return views.Line{} }

// withDetail draws a table above a few lines that describe its cursor's line, unless the side panel does that.
func (sc scene) withDetail(chosen selection, size views.Size, table func(views.Size) []views.Line) []views.Line {
	if sc.panel || len(chosen.owners) == 0 {
		return table(size)
	}
	var detail []views.Line
	if chosen.group != nil {
		detail = sc.facts.GroupDetail(chosen.group, size.Width)
	} else {
		detail = sc.facts.Detail(views.Sides(sc.facts.Work, chosen.owners[0]), chosen.owners[0], size.Width)
	}
	size.Height -= len(detail)
	return append(table(size), detail...)
}

// screenSet is a set of screens, one bit each.
type screenSet uint

const (
	onOverview screenSet = 1 << iota
	onCauses
	onRepair
	onComparison
	onConflict
	onDeletion
	onProof
	onRay
	onModel
	onPicture
	onWhere
	onPlan
	everywhere = onPlan<<1 - 1
)

// screenState holds the screens of a session. Those behind a pointer are nil unless they are open.
type screenState struct {
	overview   overviewScreen
	causes     *causesScreen
	bench      repairScreen
	comparison *comparisonScreen
	conflict   conflictScreen
	deletion   *deletionScreen
	proof      proofScreen
	ray        rayScreen
	browser    modelScreen
	picture    pictureScreen
	where      whereScreen
	plan       planScreen
}

// screenEntry is a line of the table of screens.
type screenEntry struct {
	id screenSet
	// tab is the first screen of its tab. Any later one takes its place while open holds.
	tab   screenSet
	open  func(*session) bool
	title string
	of    func(*session) screen
	// hints lists the keys of the bottom line, the most useful first.
	hints string
	// idea explains the screen in the help.
	idea []string
}

// screens is the table of screens. The tabs, their digits and the help follow from it.
var screens = []screenEntry{
	{
		id: onOverview, tab: onOverview, title: "Overview", of: func(s *session) screen { return &s.overview },
		hints: "t V r c enter C a", idea: overviewIdea,
	}, {
		id: onCauses, tab: onOverview, title: "Causes", of: func(s *session) screen { return s.causes },
		open: func(s *session) bool { return s.causes != nil }, hints: "t D i enter", idea: causesIdea,
	}, {
		id: onRepair, tab: onRepair, title: "Repair", of: func(s *session) screen { return &s.bench },
		hints: "n ! e p @ E c m A v enter u + a P b x left /", idea: repairIdea,
	}, {
		id: onComparison, tab: onRepair, title: "Repair", of: func(s *session) screen { return s.comparison },
		open: func(s *session) bool { return s.comparison != nil }, hints: "e + n m a u v A p P b x enter", idea: repairIdea,
	}, {
		id: onConflict, tab: onConflict, title: "Conflict", of: func(s *session) screen { return &s.conflict },
		hints: "w V x t W ] S F enter /", idea: conflictIdea,
	}, {
		id: onDeletion, tab: onConflict, title: "The deletion filter", of: func(s *session) screen { return s.deletion },
		open: func(s *session) bool { return s.deletion != nil }, hints: "right space", idea: deletionIdea,
	}, {
		id: onProof, tab: onProof, title: "Proof", of: func(s *session) screen { return &s.proof },
		hints: "right space G enter", idea: proofIdea,
	}, {
		id: onRay, tab: onProof, title: "Proof", of: func(s *session) screen { return &s.ray },
		open: func(s *session) bool { return s.analysis.Unbounded() }, hints: "right space G enter", idea: rayIdea,
	}, {
		id: onModel, tab: onModel, title: "Model", of: func(s *session) screen { return &s.browser },
		hints: "enter V b x / f d left", idea: modelIdea,
	}, {
		id: onPicture, tab: onPicture, title: "Picture", of: func(s *session) screen { return &s.picture },
		hints: "j X z + n m e a enter", idea: pictureIdea,
	}, {
		id: onWhere, tab: onWhere, title: "Where", of: func(s *session) screen { return &s.where },
		hints: "right enter z Z n m", idea: whereIdea,
	}, {
		id: onPlan, tab: onPlan, title: "Plan", of: func(s *session) screen { return &s.plan },
		hints: "right E @ enter b", idea: planIdea,
	},
}

// tabs returns the first screen of each tab, and their titles.
func tabs() (ids []screenSet, titles []string) {
	for _, entry := range screens {
		if entry.open == nil {
			ids, titles = append(ids, entry.id), append(titles, entry.title)
		}
	}
	return ids, titles
}

// front returns the entry of the screen on show.
func (s *session) front() (found *screenEntry) {
	for at := range screens {
		if entry := &screens[at]; entry.tab == s.tab && (entry.open == nil || entry.open(s)) {
			found = entry
		}
	}
	return found
}

// screen returns the screen on show, brought up to date.
func (s *session) screen() screen {
	shown, sc := s.front().of(s), s.scene()
	if s.tab == onRepair {
		sc.facts = s.benchFacts
	}
	shown.update(sc)
	return shown
}

func (s *session) scene() scene {
	return scene{
		facts: s.facts, analysis: s.analysis, repairs: &s.repairs, catalogue: s.catalogue,
		room: s.mainSize(), panel: s.size.Width >= wideEnough, playing: s.playing, edited: s.edited,
	}
}
