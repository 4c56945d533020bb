package format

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

	"infeas/core/model"
	"infeas/internal/atomicfile"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// besideNL returns the path of the .row or .col file that belongs to a .nl file.
func besideNL(path, ending string) string {
	return filepath.Join(filepath.Dir(path), stem(path)+ending)
}

// readNames names the rows and columns from the .row and .col files, or else as AMPL does.
func (r *nlReader) readNames(ctx context.Context, path string) error {
	h, m := &r.header, r.model
	rows, err := r.nameList(ctx, path, ".row", h.rows, h.rows+h.logical+h.objectives)
	if err != nil {
		return err
	}
	columns, err := r.nameList(ctx, path, ".col", h.columns, len(r.variables))
	if err != nil {
		return err
	}
	var rowNames nameIndex
	for i := range m.Rows {
		m.Rows[i].Name = r.uniqueName(&rowNames, rows, i, "_scon")
	}
	for j := range m.Columns {
		m.Columns[j].Name = r.uniqueName(&r.columns, columns, j, "_svar")
	}
	if place := h.rows + h.logical; place < len(rows) {
		m.ObjectiveName = strings.Clone(rows[place])
	}
	return nil
}

func (r *nlReader) uniqueName(index *nameIndex, names []string, place int, family string) string {
	if place >= len(names) || names[place] == "" {
		return index.addUnique(fmt.Sprintf("%s[%d]", family, place+1))
	}
	name := index.addUnique(names[place])
	if name != names[place] {
		r.warnings.add(0, "the name %s comes twice; the second is called %s", quote(names[place]), quote(name))
	}
	return name
}

// nameList reads one name a line. It returns nil if there is no such file, or if
// the count shows that the file belongs to another model.
func (r *nlReader) nameList(ctx context.Context, path, ending string, fewest, most int) ([]string, error) {
	if path == "" {
		return nil, nil
	}
	path = besideNL(path, ending)
	content, err := loadFile(ctx, path, r.options)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		r.warnings.add(0, "the names in %s are not used: %s", quote(filepath.Base(path)), text.Printable(text.Cause(err).Error()))
		return nil, nil
	}
	names := lists.Map(slices.Collect(strings.Lines(strings.TrimRight(decode(content), " \t\r\n\x1a"))), strings.TrimSpace)
	if len(names) < fewest || len(names) > most {
		r.warnings.add(0, "%s holds %d names where the model needs %d, so it seems to belong to another model and is not used",
			quote(filepath.Base(path)), len(names), fewest)
		return nil, nil
	}
	return names, nil
}

func loadFile(ctx context.Context, path string, o Options) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return load(ctx, file, o)
}

// writeNLNames writes the .row and .col files for the .nl file of m at path.
func writeNLNames(path string, m *model.Model, overwrite bool) error {
	if err := checkNL(m); err != nil {
		return err
	}
	rows, columns := layOutNL(m).names(m)
	write := func(ending string, names []string) error {
		return atomicfile.WriteString(besideNL(path, ending), overwrite, strings.Join(append(names, ""), "\n"))
	}
	if err := write(".row", rows); err != nil {
		return err
	}
	return write(".col", columns)
}

var lineBreaks = strings.NewReplacer("\n", "_", "\r", "_")

// names returns the lines of the .row and .col files.
func (l *nlLayout) names(m *model.Model) (rows, columns []string) {
	rows = lists.Map(l.rows, func(i int) string { return lineBreaks.Replace(m.Rows[i].Name) })
	columns = lists.Map(l.columns, func(j int) string { return lineBreaks.Replace(m.Columns[j].Name) })
	return append(rows, lineBreaks.Replace(cmp.Or(m.ObjectiveName, "obj"))), columns
}
