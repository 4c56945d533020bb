package explain

import (
	"cmp"
	"fmt"
	"strings"

	"infeas/internal/text"
)

// Markdown returns the report as a document, with longer lists than [Report.Text].
// Names are escaped, so that none of them acts as markup.
func (r *Report) Markdown() string {
	const mostLines = 30
	var out strings.Builder
	fmt.Fprintf(&out, "# %s\n\n**Verdict: %s.**\n", text.Markdown(r.title()), verdict(r.Verdict)+r.remarks())
	level := "##"
	for _, s := range r.printed(mostLines) {
		if s.heading != "" {
			fmt.Fprintf(&out, "\n## %s\n", s.heading)
			level = "###"
		}
		if s.Label != "" {
			fmt.Fprintf(&out, "\n%s %s\n", level, s.Label)
		}
		if s.paragraph() != "" {
			fmt.Fprintf(&out, "\n%s\n", text.Markdown(s.paragraph()))
		}
		s.markdownTable(&out)
	}
	if len(r.Options.Warnings) > 0 {
		out.WriteString("\n## Warnings\n\n")
	}
	for _, warning := range r.Options.Warnings {
		fmt.Fprintf(&out, "- %s\n", text.Markdown(warning))
	}
	return out.String()
}

func (s *Section) markdownTable(out *strings.Builder) {
	if len(s.Lines) == 0 {
		return
	}
	if out.WriteString("\n"); s.form != ofText {
		columns := cmp.Or(s.columns, [2]string{"Member", [...]string{ofMembers: "Says", ofMoves: "New bound", ofReasons: "Reason"}[s.form]})
		fmt.Fprintf(out, "| %s | %s |\n|---|---|\n", columns[0], columns[1])
	}
	const mostRows = 100
	lines, more := s.firstLines(mostRows)
	for _, line := range lines {
		left, right := asPhrase(line.Name, line.Says), asPhrase(line.Amount, bracketed(line.Note))
		switch s.form {
		case ofMembers:
			left, right = line.Name, asPhrase(line.Says, bracketed(line.Note))
			if line.Amount != "" {
				right = asPhrase(line.Role, line.Amount+choose(right == "", "", ":"), right)
			}
		case ofReasons:
			right = line.Note
		case ofText:
			fmt.Fprintf(out, "- %s\n", text.Markdown(line.Says))
			continue
		}
		fmt.Fprintf(out, "| %s | %s |\n", text.Markdown(left), text.Markdown(right))
	}
	if more > 0 {
		fmt.Fprintf(out, "\n… and %s more.\n", text.Count(more))
	}
	if s.Closing != "" {
		fmt.Fprintf(out, "\n%s\n", text.Markdown(s.Closing))
	}
}
