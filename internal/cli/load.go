package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"infeas/core/format"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/script"
	"infeas/internal/source"
	"infeas/internal/text"
	samples "infeas/sample-models"
)

const (
	standardStream = "-"
	standardInput  = "stdin" // its name in reports and errors
)

func sourceName(source string) string {
	if source == standardStream {
		return standardInput
	}
	return source
}

// input is a model as it was read, with warnings that name their place.
type input struct {
	model    *model.Model
	warnings []string
	// solve and script are set for a model that was recorded. which tells the
	// solve from others of its run, and earlier is the version that is remembered.
	solve   *script.Solve
	script  *source.Script
	which   string
	earlier *model.Model
}

// read reads a file, a sample, standard input, or the solve of the script that was run.
func (o *options) read(ctx context.Context, path string, stdin io.Reader) (read input, err error) {
	switch {
	case o.runner != nil && path == o.runner.name:
		return o.runner.read(o.since == "" && o.pointFile == "")
	case script.IsCapture(path):
		if read.solve, err = script.Open(path); err == nil {
			read.model, read.script, err = read.solve.Model()
		}
		return read, err
	}
	m, found, err := o.readSource(ctx, path, stdin)
	if err != nil {
		return read, withReadHint(err, path)
	}
	return input{model: m, warnings: placed(sourceName(path), found)}, nil
}

func (o *options) readSource(ctx context.Context, source string, stdin io.Reader) (*model.Model, []format.Warning, error) {
	if source == standardStream {
		return format.Read(ctx, interruptible(ctx, stdin), standardInput, o.reading)
	}
	name, isSample := strings.CutPrefix(source, samples.Prefix)
	if !isSample {
		return format.ReadFile(ctx, source, o.reading)
	}
	sample, err := samples.Open(name)
	if err != nil {
		return nil, nil, err
	}
	return format.Read(ctx, sample, name, o.reading)
}

// interruptible returns a reader that gives up when ctx ends, even if r is waiting for input.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	reader, writer := io.Pipe()
	release := context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		defer release()
		_, err := io.Copy(writer, r)
		writer.CloseWithError(err)
	}()
	return reader
}

// withReadHint adds the way out of an error, where the command line has one.
func withReadHint(err error, source string) error {
	switch {
	case errors.Is(err, format.ErrUnsupported):
		return fmt.Errorf("%w\n--skip-unsupported analyses the model without it", err)
	case errors.Is(err, format.ErrSolution):
		return fmt.Errorf("%w\nGive the model first, and this file as --point=%s", err, source)
	case errors.Is(err, format.ErrTooLarge):
		return fmt.Errorf("%w\n--max-size raises the limit", err)
	case errors.Is(err, format.ErrLineTooLong):
		return fmt.Errorf("%w\n--max-line raises the limit", err)
	case strings.HasSuffix(source, ".py") && !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s is a script; 'infeas run %[1]s' runs it, and opens its model", source)
	case slices.ContainsFunc(samples.All(), func(s samples.Sample) bool { return s.Name == source }):
		return fmt.Errorf("%w\nThe sample is called %s%s", err, samples.Prefix, source)
	default:
		return err
	}
}

// placed starts each warning with its file, and its line if it has one.
func placed(file string, warnings []format.Warning) []string {
	return lists.Map(warnings, func(w format.Warning) string {
		if w.Line > 0 {
			return fmt.Sprintf("%s:%d: %s", file, w.Line, w.Message)
		}
		return file + ": " + w.Message
	})
}

// open reads a model, fixes the point if there is one, and applies the saved workspace, then the flags.
func (o *options) open(ctx context.Context, source string, stdin io.Reader) (*editor, error) {
	read, err := o.read(ctx, source, stdin)
	if err != nil {
		return nil, err
	}
	m, e := o.asAsked(read.model), &editor{input: read}
	e.earlier = o.asAsked(e.earlier)
	if o.pointFile != "" {
		if e.point, err = o.readPoint(ctx, m, &e.warnings); err != nil {
			return nil, err
		}
		m = e.point.Fix(m)
	}
	if e.Workspace = workspace.New(m); o.workspace != "" {
		var gone []string
		if e.Workspace, gone, err = workspace.Load(o.workspace, m); err != nil {
			return nil, err
		}
		if len(gone) > 0 {
			e.warnings = append(e.warnings, fmt.Sprintf("%s: gone from the model, so left out: %s", o.workspace, text.SomeOf(gone, o.mostListed(5))))
		}
	}
	if err := e.readNames(o.names); err != nil {
		return nil, err
	}
	if err := e.applyAll(o.edits); err != nil {
		return nil, err
	}
	if idle := e.Unmatched(); len(idle) > 0 {
		e.warnings = append(e.warnings, fmt.Sprintf("%s: matching nothing in this model: %s", o.workspace, text.SomeOf(idle, o.mostListed(5))))
	}
	e.ClearHistory()
	if o.saveWorkspace != "" {
		err = withForceHint(e.Save(o.saveWorkspace, o.force))
	}
	return e, err
}

// readNames reads the table of --names, if there is one.
func (e *editor) readNames(path string) error {
	if path == "" {
		return nil
	}
	return e.readTable(path, func(r io.Reader, name string) ([]string, error) {
		read, warnings, err := labels.Read(e.Original(), r, name)
		e.UseLabels(read)
		return warnings, err
	})
}

// asAsked applies --continuous to a model, which may be nil.
func (o *options) asAsked(m *model.Model) *model.Model {
	if m != nil && o.continuous {
		return m.Continuous()
	}
	return m
}

// readEarlier reads the model of --since as the present one was read. If both were recorded, it notes the changes in the present script.
func (o *options) readEarlier(ctx context.Context, stdin io.Reader, now *source.Script) (*model.Model, error) {
	read, err := o.read(ctx, o.since, stdin)
	if err == nil && now != nil && read.script != nil {
		now.Compare(read.script, read.model, read.solve.When())
	}
	return o.asAsked(read.model), err
}
