package workspace

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"infeas/core/internal/spreadsheet"
	"infeas/core/model"
	"infeas/internal/atomicfile"
	"infeas/internal/text"
)

// Load reads a saved workspace and applies it to m by name. It also returns a
// description of each row, column or definition that m no longer has. If there
// is no such file, the error matches [fs.ErrNotExist].
func Load(path string, m *model.Model) (w *Workspace, gone []string, err error) {
	doc, err := readDocument(path)
	if err != nil {
		return nil, nil, inFile(path, err)
	}
	w, gone = doc.applyTo(m)
	return w, gone, nil
}

// Rebase returns a workspace with the same edits on another version of the
// model, and what is gone, as [Load] does. The new workspace has nothing to
// undo, and is dirty if this one is.
func (w *Workspace) Rebase(m *model.Model) (rebased *Workspace, gone []string) {
	rebased, gone = w.document().applyTo(m)
	if w.Dirty() {
		rebased.history.saved = -1
	}
	return rebased, gone
}

// Save writes the workspace, whole or not at all. Without overwrite, an
// existing file gives an error that matches [fs.ErrExist]. Even with it, Save
// replaces only a workspace that it can read: never a damaged one, one of a
// newer version, or a file of another kind.
func (w *Workspace) Save(path string, overwrite bool) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if _, err := readDocument(path); err != nil {
			return fmt.Errorf("%w; it is left as it is, so save under another name", inFile(path, err))
		}
	}
	if err := atomicfile.Write(path, overwrite, w.document().write); err != nil {
		return err
	}
	w.history.saved = w.history.current()
	return nil
}

func readDocument(path string) (*document, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, text.Cause(err)
	}
	defer file.Close()
	content, err := spreadsheet.ReadText(file)
	if err != nil {
		return nil, err
	}
	return parseDocument(content)
}

// write lays the document out with one member a line, so that it reads and compares well.
func (d *document) write(out io.Writer) error {
	buffer, version := bufio.NewWriter(out), firstVersion
	if len(d.terms) > 0 || d.maximize != nil {
		version = latestVersion
	}
	fmt.Fprintf(buffer, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"model\": %s,\n  \"metric\": %q,\n  \"objective\": %q,\n",
		formatName, version, oneLine(d.modelName), d.mode.metric, d.mode.objective)
	if d.maximize != nil {
		fmt.Fprintf(buffer, "  \"maximize\": %t,\n", *d.maximize)
	}
	writeList(buffer, "members", d.members)
	buffer.WriteString(",\n")
	writeList(buffer, "definitions", d.definitions)
	if len(d.terms) > 0 {
		buffer.WriteString(",\n")
		writeList(buffer, "terms", d.terms)
	}
	buffer.WriteString("\n}\n")
	return buffer.Flush()
}

func writeList[T entry | definition | term](buffer *bufio.Writer, key string, items []T) {
	fmt.Fprintf(buffer, "  %q: [", key)
	for i, item := range items {
		if i > 0 {
			buffer.WriteByte(',')
		}
		buffer.WriteString("\n    " + oneLine(item))
	}
	if len(items) > 0 {
		buffer.WriteString("\n  ")
	}
	buffer.WriteByte(']')
}

func oneLine[T string | entry | definition | term](value T) string {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // these types always encode
	return strings.TrimSuffix(line.String(), "\n")
}
