package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"infeas/core/workspace"
	"infeas/internal/text"
	samples "infeas/sample-models"
)

const standardInput = "-"

// load reads a source in the background, with the version to compare it with if this is its first reading.
func (a *app) load(source string, first bool, then func(loaded), otherwise func(error)) {
	a.jobs.start(loading, "reading "+filepath.Base(source), func(ctx context.Context, _ courier) func() {
		l, err := a.config.read(ctx, source)
		if (first || l.script != nil) && err == nil && source == a.config.Source && a.config.Since != nil {
			l.earlier.name = filepath.Base(a.config.SinceName)
			l.earlier.model, err = a.config.Since(ctx, l.script)
		}
		if ctx.Err() != nil {
			err = fmt.Errorf("reading %s was stopped: %w", source, ctx.Err())
		}
		if err != nil {
			return func() { otherwise(err) }
		}
		return func() { then(l) }
	})
}

func (c Config) read(ctx context.Context, source string) (loaded, error) {
	before := c.stampOf(source)
	given, err := c.Load(ctx, source)
	if err != nil {
		return loaded{}, err
	}
	for i, warning := range given.Warnings {
		given.Warnings[i] = strings.Replace(warning, source, filepath.Base(source), 1)
	}
	ended := !slices.ContainsFunc(given.Warnings, func(warning string) bool { return strings.HasSuffix(warning, cutShort) })
	return loaded{
		ended: ended, everEnded: ended,
		source: source, stamp: before, work: given.Work, warnings: given.Warnings, point: given.Point,
		script: given.Script, which: given.Which, earlier: version{model: given.Earlier},
		catalogue: newCatalogue(given.Work.Original(), given.Work.Labels()),
	}, nil
}

// open replaces the open model, if there is one.
func (a *app) open(source string) {
	a.load(source, true, func(l loaded) {
		if s := a.begin(l); source == a.config.Source {
			s.savePath = a.config.WorkspacePath
		}
		a.session.offerSaved()
	}, a.fail)
}

// offerSaved offers the workspace that lies beside the model or in the working folder, unless one is open.
func (s *session) offerSaved() {
	if s.savePath != "" || s.source == standardInput || strings.HasPrefix(s.source, samples.Prefix) {
		return
	}
	path := cmp.Or(workspace.Beside(s.source), workspace.Beside(filepath.Base(s.source)))
	if path == "" {
		return
	}
	s.choose("There is a saved workspace: "+path,
		offer("y", "open it", "its rules, edits and scenarios apply", func() {
			if err := s.importWorkspace(path); err != nil {
				s.fail(err)
			} else if filepath.Base(path) != s.workspaceName() { // that of another version is not replaced unasked
				s.session.savePath = "" // the import began a new session
			}
		}),
		offer("n", "start without it", "I imports it later", func() {}))
}

// reload runs the script again, or reads the file again.
func (s *session) reload(watched bool) {
	if s.isScript() {
		s.runScript()
	} else {
		s.readAgain(watched, func(l *loaded) { l.earlier = s.lastFeasible(*l) })
	}
}

// readAgain reads the source, lets finish complete it, and carries the user's own edits over by name. A cause, a cure or
// a repair that was tried is dropped, as it might hide what is wrong with the new version.
func (s *session) readAgain(watched bool, finish func(*loaded)) {
	s.load(s.source, false, func(l loaded) {
		if watched && s.seemsHalfWritten(l) {
			s.warn(s.fileName() + " seems half-written, so the model as it was stays open. r reads it anyway.")
			return
		}
		done, gone := "Reloaded, with your edits.", []string(nil)
		if tried := s.work.WithdrawSuggestions(); tried > 0 {
			done = "Reloaded, without the " + text.Counted(tried, "suggestion") + " that you tried. Your own edits stay."
		}
		l.work, gone = s.work.Rebase(l.work.Original())
		l.work.UseLabels(l.catalogue.labels)
		l.work.RecordWhatIfs("the what-if edits from before the reload")
		finish(&l)
		l.everEnded = l.everEnded || s.everEnded
		s.continueWith(l, gone, done)
	}, func(err error) { s.fail(fmt.Errorf("%w (the model as it was stays open)", err)) })
}

// continueWith swaps the model or its workspace, and keeps the user's place.
func (s *session) continueWith(l loaded, gone []string, done string) {
	for _, name := range gone {
		l.warnings = append(l.warnings, dropped(name))
	}
	idle := l.work.Unmatched()
	for _, rule := range idle {
		l.warnings = append(l.warnings, text.Sentence(rule+" matches nothing"))
	}
	next := s.begin(l)
	next.tab, next.savePath = s.tab, s.savePath
	next.bench.filter, next.browser.trail[0].filter = s.bench.filter, s.browser.trail[0].filter
	if len(gone) > 0 {
		s.warn(done + " " + text.Counted(len(gone), "name") + " no longer found: see the Overview.")
	} else if len(idle) > 0 {
		s.warn(done + " " + text.Sentence("nothing matches "+text.SomeOf(idle, 2)))
	} else {
		s.confirm(done)
	}
}

// leave goes on at once, or after asking what to do with unsaved edits.
func (s *session) leave(verb string, goOn func()) {
	if !s.work.Dirty() {
		goOn()
		return
	}
	s.choose("Your edits are not saved",
		offer("s", "save, then "+verb, "", func() { s.save(goOn) }),
		offer("y", verb+" without saving", "", goOn),
		offer("n", "stay", "", func() {}))
}

func (s *session) fileName() string {
	if s.source == standardInput {
		return "standard input"
	}
	if s.which != "" {
		return filepath.Base(s.source) + ", " + s.which
	}
	return filepath.Base(s.source)
}

// stem is the source's name with no folder and no extensions.
func (s *session) stem() string {
	if s.source == standardInput {
		return "model"
	}
	return modelName.ReplaceAllString(filepath.Base(strings.TrimSuffix(strings.TrimPrefix(s.source, samples.Prefix), ".py")), "")
}

func (s *session) workspaceName() string { return s.stem() + ".infeas.json" }

// askPath asks for a path, in which ~ stands for the home folder.
func (a *app) askPath(label, suggestion string, accept func(path string) error) {
	a.ask(label, suggestion, "a path", func(answer string) error {
		path := strings.TrimSpace(answer)
		if path == "" {
			return errors.New("type a path, or press esc")
		}
		if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
			path = filepath.Join(home, path[1:])
		}
		return accept(path)
	})
}

// askTarget asks where to write. It refuses the model's own file, and asks before replacing any other.
func (s *session) askTarget(label, suggestion string, check func(path string) error, write func(path string, overwrite bool)) {
	s.askPath(label, suggestion, func(path string) error {
		if check != nil {
			if err := check(path); err != nil {
				return err
			}
		}
		existing, err := os.Stat(path)
		if errors.Is(err, fs.ErrNotExist) {
			write(path, false)
			return nil
		}
		if err != nil {
			return err
		}
		if own, err := os.Stat(s.source); err == nil && os.SameFile(own, existing) {
			return errors.New("that is the model's own file, which is never changed; give another name")
		}
		if !existing.Mode().IsRegular() {
			return fmt.Errorf("%s is not a file; give another name", path)
		}
		s.choose(path+" exists",
			offer("n", "keep it, and give another name", "", func() { s.askTarget(label, path, check, write) }),
			offer("y", "replace it", "", func() { write(path, true) }))
		return nil
	})
}

// save writes the workspace, and goes on only if that worked.
func (s *session) save(goOn func()) {
	write := func(path string, overwrite bool) {
		if err := s.work.Save(path, overwrite); err != nil {
			s.savePath = ""
			s.fail(fmt.Errorf("not saved: %w. Press s to save elsewhere", err))
			return
		}
		s.savePath = path
		s.confirm("Saved " + path + ".")
		goOn()
	}
	if s.savePath != "" {
		write(s.savePath, true)
		return
	}
	s.askTarget("save the workspace as", s.workspaceName(), nil, write)
}

func (s *session) offerImports() {
	s.choose("Import",
		offer("w", "weights", "from CSV, with caps and priorities", func() { s.askPath("weights from", s.weightsName(), s.importWeights) }),
		offer("s", "a saved workspace", "in place of the present edits", func() {
			s.leave("import", func() { s.askPath("workspace from", s.workspaceName(), s.importWorkspace) })
		}))
}

// ordinaryFile keeps the keys from waiting on a pipe or a device.
func ordinaryFile(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file", path)
	}
	return err
}

func (s *session) importWeights(path string) error {
	if err := ordinaryFile(path); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	warnings, err := s.work.ReadWeights(file, path)
	if err != nil {
		return err
	}
	s.edit(func() {})
	s.confirm(strings.Join(append([]string{"Read the weights in " + path + "."}, warnings...), " "))
	return nil
}

func (s *session) importWorkspace(path string) error {
	if err := ordinaryFile(path); err != nil {
		return err
	}
	work, gone, err := workspace.Load(path, s.work.Original())
	if err != nil {
		return err
	}
	s.savePath = path
	l := s.loaded
	l.work = work
	work.UseLabels(l.catalogue.labels)
	holds := ""
	if rules := len(work.Rules()); rules > 0 {
		holds = ", with " + text.Counted(rules, "rule") + ", which p lists"
	}
	s.continueWith(l, gone, "Opened "+path+holds+".")
	return nil
}
