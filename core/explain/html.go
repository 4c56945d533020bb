package explain

import (
	_ "embed"
	"html/template"
	"io"
	"sync"
)

//go:embed page.html
var pageSource string

var pageTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageSource)) })

// WriteHTML writes what [Report.Markdown] holds as one page, which has no script and needs no other file.
func (r *Report) WriteHTML(out io.Writer) error { return pageTemplate().Execute(out, r.document()) }
