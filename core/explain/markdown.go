package explain

import (
	"fmt"
	"strings"

	"infeas/internal/lists"
	"infeas/internal/text"
)

// Markdown returns the report as a document, with longer lists than [Report.Text], and with the
// repair's settings, map and plan. Names are escaped, so that none of them acts as markup.
func (r *Report) Markdown() string {
	d := r.document()
	var out strings.Builder
	fmt.Fprintf(&out, "# %s\n\n**Verdict: %s.**\n", text.Markdown(d.Title), d.Verdict)
	write := func(opening, plain string) {
		if plain != "" {
			out.WriteString(opening + text.Markdown(plain) + "\n")
		}
	}
	for _, p := range d.Parts {
		write("\n"+strings.Repeat("#", p.Level)+" ", p.Heading)
		write("\n", p.Paragraph)
		for at, item := range p.Items {
			write(choose(at == 0, "\n- ", "- "), item)
		}
		for _, t := range p.Tables {
			t.markdown(&out)
		}
		for _, paragraph := range p.Closing {
			write("\n", paragraph)
		}
	}
	return out.String()
}

func (t table) markdown(out *strings.Builder) {
	out.WriteString("\n")
	for at, row := range t.Rows {
		fmt.Fprintf(out, "| %s |\n", strings.Join(lists.Map(row, func(c cell) string { return text.Markdown(c.Text) }), " | "))
		if at == 0 {
			out.WriteString("|---|" + strings.Repeat(choose(t.Figures, "--:|", "---|"), len(row)-1) + "\n")
		}
	}
}
