package tui

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"infeas/internal/lists"
	samples "infeas/sample-models"
	"infeas/views"
)

var pickerIdea = []string{
	"A solver that says \"infeasible\" has found that no point meets all the demands of a model. infeas shows which few of them clash, proves it, and finds the cheapest way to move bounds until the model works.",
	"Open a sample to learn, or an MPS, LP or .nl file of your own. The file is never changed.",
}

// modelName matches the files that the picker lists. Any other can be opened by typing its path.
var modelName = regexp.MustCompile(`(?i)\.(mps|lp|ilp|qps|nl|capture)(\.(gz|bz2|xz))?$`)

// picker offers the models and folders of one folder, and the samples.
type picker struct {
	*app
	cursor
	folder string
	all    []views.Place
	shown  []views.Place
	filter string
}

func (a *app) browse() {
	p := &picker{app: a}
	if a.session != nil && !strings.HasPrefix(a.session.source, samples.Prefix) {
		p.enter(filepath.Dir(a.session.source))
	}
	if p.folder == "" {
		p.enter(".")
	}
	if p.folder == "" {
		p.all = samplePlaces()
		p.narrow("")
	}
	a.picker = p
}

func samplePlaces() []views.Place {
	return lists.Map(samples.All(), func(sample samples.Sample) views.Place {
		return views.Place{Name: sample.Name, Note: sample.Lesson, Sample: true}
	})
}

// enter lists a folder, or says why it cannot. Its models come before
// the samples. In a later folder that has none, the cursor starts below those.
func (p *picker) enter(folder string) {
	folder, err := filepath.Abs(folder)
	var found []os.DirEntry
	if err == nil {
		found, err = os.ReadDir(folder)
	}
	if err != nil {
		p.fail(err)
		return
	}
	var models, folders []views.Place
	for _, entry := range found {
		info, err := os.Stat(filepath.Join(folder, entry.Name()))
		switch {
		case err != nil || strings.HasPrefix(entry.Name(), "."):
		case info.IsDir():
			folders = append(folders, views.Place{Name: entry.Name() + "/"})
		case modelName.MatchString(entry.Name()):
			models = append(models, views.Place{Name: entry.Name(), Note: fileSize(info.Size())})
		}
	}
	first := p.folder == ""
	p.folder, p.all = folder, slices.Concat(models, samplePlaces(), folders, []views.Place{{Name: "../"}})
	if p.narrow(""); !first && len(models) == 0 {
		p.moveTo(len(samples.All()))
	}
}

func fileSize(bytes int64) string {
	if bytes < 1e6 {
		return fmt.Sprintf("%d kB", (bytes+999)/1000)
	}
	return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
}

func (p *picker) narrow(filter string) {
	p.filter = filter
	p.shown = slices.DeleteFunc(slices.Clone(p.all), func(place views.Place) bool {
		return !strings.Contains(strings.ToLower(place.Name), strings.ToLower(filter))
	})
	p.resize(len(p.shown))
	p.moveTo(0)
}

func (p *picker) actions() []action {
	actions := []action{
		on("enter", p.openChosen).meaning("open").hinted("open").unless(p.Count == 0, "Nothing matches."),
		on("/", func() {
			prompt := p.ask("filter", p.filter, "part of a name", func(string) error { return nil })
			prompt.changed, prompt.cancelled = p.narrow, func() { p.narrow("") }
		}).meaning("filter by name").hinted("filter"),
		on("p", func() {
			p.askPath("open", "", func(path string) error {
				p.visit(path)
				return nil
			})
		}).meaning("type a path").hinted("type a path"),
		on("left h backspace", func() { p.enter(filepath.Dir(p.folder)) }).meaning("the folder above").hinted("up"),
	}
	switch {
	case p.filter != "":
		actions = append(actions, on("esc", func() { p.narrow("") }).hinted("clear filter"))
	case p.session != nil:
		actions = append(actions, on("esc", func() { p.picker = nil }).hinted("back"))
	}
	return actions
}

func (p *picker) openChosen() {
	if place := p.shown[p.Cursor]; place.Sample {
		p.openInstead(samples.Prefix + place.Name)
	} else {
		p.visit(place.Name)
	}
}

// visit enters a folder or opens a file, given from the folder on show.
func (p *picker) visit(path string) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(cmp.Or(p.folder, "."), path)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		p.enter(path)
		return
	}
	p.openInstead(path)
}

func (p *picker) openInstead(source string) {
	if p.session == nil {
		p.open(source)
		return
	}
	p.session.leave("open", func() { p.open(source) })
}

func (p *picker) view(size views.Size) []views.Line {
	return views.Picker(p.shown, p.folder, p.List, size)
}
