package explain

import (
	"cmp"

	"infeas/internal/lists"
	"infeas/internal/text"
)

// document is the outline as headings, paragraphs, lists and tables. Markdown and HTML only write it in their own notation.
type document struct {
	Title, Verdict string
	Parts          []part
}

// part is a section of a document. Any of its fields may be empty.
type part struct {
	Level              int
	Heading, Paragraph string
	Items              []string
	Tables             []table
	Closing            []string
}

// table is rows of cells, the first of which heads the columns.
type table struct {
	Rows [][]cell
	// Figures says that all columns but the first are aligned as numbers, and Grid that lines part them.
	Figures, Grid bool
}

// cell is an entry of a table. Its class colours it on the page, and says nothing that the texts do not.
type cell struct{ Text, Class string }

func cells(texts ...string) []cell {
	return lists.Map(texts, func(written string) cell { return cell{Text: text.Printable(written)} })
}

func (r *Report) document() document {
	const mostLines = 30
	d, level := document{Title: r.title(), Verdict: verdict(r.Verdict) + r.remarks()}, 2
	for _, s := range r.withDesk(r.printed(mostLines)) {
		if s.heading != "" {
			d.Parts, level = append(d.Parts, part{Level: 2, Heading: s.heading}), 3
		}
		d.Parts = append(d.Parts, s.part(level))
	}
	if warnings := r.Options.Warnings; len(warnings) > 0 {
		d.Parts = append(d.Parts, part{Level: 2, Heading: "Warnings", Items: lists.Map(warnings, text.Printable)})
	}
	return d
}

// mostRows is the length of a table in a document, unless it must be whole.
const mostRows = 100

func (s *Section) part(level int) part {
	p := part{Level: level, Heading: s.Label, Paragraph: s.paragraph(), Tables: s.tables}
	if s.nested {
		p.Level++
	}
	lines, more := s.firstLines(mostRows)
	switch {
	case len(lines) == 0:
	case s.form == ofText:
		p.Items = lists.Map(lines, func(line Line) string { return line.Says })
	default:
		columns := cmp.Or(s.columns, [2]string{"Member", [...]string{ofMembers: "Says", ofMoves: "New bound", ofReasons: "Reason", ofCode: "Statement"}[s.form]})
		p.Tables = []table{{Rows: append([][]cell{cells(columns[:]...)}, lists.Map(lines, s.row)...)}}
	}
	if more > 0 {
		p.Closing = []string{"… and " + text.Count(more) + " more."}
	}
	if s.Closing != "" {
		p.Closing = append(p.Closing, s.Closing)
	}
	return p
}

func (s *Section) row(line Line) []cell {
	switch s.form {
	case ofMembers:
		says := asPhrase(line.Says, bracketed(line.Note))
		if line.Amount != "" {
			says = asPhrase(line.Role, line.Amount+choose(says == "", "", ":"), says)
		}
		return cells(line.Name, says)
	case ofCode:
		return cells(line.Name, line.Says)
	case ofReasons:
		return cells(asPhrase(line.Name, line.Says), line.Note)
	default:
		return cells(asPhrase(line.Name, line.Says), asPhrase(line.Amount, bracketed(line.Note)))
	}
}
