package explain

import (
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/source"
)

// Section is a part of the outline of a report: a paragraph, with a table under it if it has lines.
type Section struct {
	Subject Subject
	// Index is the place of the cause, the place or the finding that the section is about.
	Index int
	// Label names the section. If it is empty, the section continues the one before.
	Label string
	// Intro leads into Prose, or into Lines.
	Intro string
	// Title and Notes, if there is a title, say Label and Intro in the few words of a heading.
	Title string
	Notes []string
	Prose string
	Lines []Line
	// Closing is a paragraph after the lines.
	Closing string
	// Members are those that a cause changes, or that a place holds.
	Members []model.Member
	// Statements has an entry for each line, if those are lines of a script.
	Statements []source.Statement

	// heading, if set, opens a new part of the report.
	heading string
	form    form
	// columns heads the lines in a document.
	columns [2]string
	// tables stand in place of lines in the sections that only a document has, and nested puts such a section under the one before.
	tables []table
	nested bool
	// best, if set, is the most lines that are worth showing when the table may be cut.
	best int
	// whole says that the table must not be cut.
	whole bool
	aside aside
}

// Subject says what a section is about.
type Subject uint8

// The subjects.
const (
	AboutOther Subject = iota
	// AboutDoubt says how far the verdict or the work can be trusted.
	AboutDoubt
	AboutOptimum
	AboutRay
	// AboutCause asserts a cause. AboutPossibilities introduces the causes that are not asserted, each an AboutPossibility.
	AboutCause
	AboutPossibilities
	AboutPossibility
	// AboutEdits and AboutEvidence follow each cause, asserted or not.
	AboutEdits
	AboutEvidence
	AboutPlace
	AboutShortage
	// AboutWhy tells a pattern of conflicts in sentences. The next three belong to it.
	AboutWhy
	AboutMembers
	AboutSuspects
	AboutCures
	AboutRepair
	AboutNonNegativeRepair
	// AboutSource lists the statements of the script behind a conflict, and AboutOwnSource those behind a cause or a place.
	AboutSource
	AboutOwnSource
	// AboutChanges lists the lines of the script that have changed since it last solved.
	AboutChanges
)

// aside says how readily a short page leaves a section out.
type aside uint8

const (
	essential aside = iota
	// laterPattern is the sentences of a conflict after the first few.
	laterPattern
	// laterDetail is all but the sentences of a conflict after the first.
	laterDetail
	// laterCause is what the first cause or the first place makes less interesting.
	laterCause
	// echo adds nothing that the page does not show.
	echo
	// onRequest is printed only if an option asks for it.
	onRequest
)

// Minor reports whether a short page may leave the section out at the cost of something that it says.
func (s *Section) Minor() bool { return s.aside != essential && s.aside != echo }

// form says what the lines of a table hold.
type form uint8

const (
	ofMembers form = iota
	ofMoves
	ofReasons
	// ofText is lines that have only Says.
	ofText
	// ofCode is lines of a script, each with its place as Name.
	ofCode
)

func textLines(sentences []string) []Line {
	return lists.Map(sentences, func(sentence string) Line { return Line{Says: sentence} })
}

// paragraph joins the intro and the prose.
func (s *Section) paragraph() string {
	return asPhrase(s.Intro, choose(strings.HasSuffix(s.Intro, ","), lowerArticle(s.Prose), s.Prose))
}

func (s *Section) isEmpty() bool { return s.paragraph() == "" && len(s.Lines)+len(s.tables) == 0 }

// firstLines returns the lines to show where there is room for so many, and counts the others.
func (s *Section) firstLines(room int) (lines []Line, more int) {
	if s.best > 0 {
		room = min(room, s.best)
	}
	if s.whole || len(s.Lines) <= room+1 {
		return s.Lines, 0
	}
	return s.Lines[:room], len(s.Lines) - room
}
