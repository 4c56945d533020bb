package workspace

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"infeas/core/internal/spreadsheet"
	"infeas/core/model"
	"infeas/internal/atomicfile"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Load reads a saved workspace and applies it to m by name. It also returns a
// description of each row, column or definition that m no longer has; for the
// rules, see [Workspace.Unmatched]. If there is no such file, the error matches [fs.ErrNotExist].
func Load(path string, m *model.Model) (w *Workspace, gone []string, err error) {
	doc, err := readDocument(path)
	if err != nil {
		return nil, nil, inFile(path, err)
	}
	w, gone = doc.open(m)
	return w, gone, nil
}

// Rebase returns a workspace with the same edits on another version of the
// model, and what is gone, as [Load] does. The new workspace has nothing to
// undo, and is dirty if this one is.
func (w *Workspace) Rebase(m *model.Model) (rebased *Workspace, gone []string) {
	rebased, gone = w.document().open(m)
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

// write lays the document out with one rule or member a line, so that it reads and compares well.
func (d *document) write(out io.Writer) error {
	head := []string{field("format", oneLine(formatName)), field("version", strconv.Itoa(d.version())), field("model", oneLine(d.modelName))}
	_, err := io.WriteString(out, enclose("{", append(head, d.fields()...), "}")+"\n")
	return err
}

// fields returns the parts that a workspace and the settings of a scenario have in common. Those of later versions are left out if empty.
func (d *document) fields() []string {
	m := d.mode
	fields := []string{field("metric", oneLine(m.metric.String())), field("objective", oneLine(m.objective.String()))}
	add := func(needed bool, key, content string) {
		if needed {
			fields = append(fields, field(key, content))
		}
	}
	add(m.relative, "scale", `"relative"`)
	add(m.fair, "fair", "true")
	add(d.maximize != nil, "maximize", strconv.FormatBool(d.maximize != nil && *d.maximize))
	add(len(m.policy.groups) > 0, "groups", list(m.policy.groups))
	add(len(m.policy.rules) > 0, "rules", list(m.policy.rules))
	add(true, "members", list(d.members))
	add(true, "definitions", list(d.definitions))
	add(len(d.terms) > 0, "terms", list(d.terms))
	if m.scenarios != nil {
		add(len(*m.scenarios) > 0, "scenarios", enclose("[", lists.Map(*m.scenarios, scenario.object), "]"))
	}
	return fields
}

func (s scenario) object() string {
	return enclose("{", []string{field("repair", oneLine(s.pinned)), field("moves", list(s.moves)), field("settings", enclose("{", s.settings.fields(), "}"))}, "}")
}

func field(key, content string) string { return `"` + key + `": ` + content }

func list[T listed](items []T) string { return enclose("[", lists.Map(items, oneLine), "]") }

// enclose indents parts between brackets.
func enclose(opening string, parts []string, closing string) string {
	if len(parts) == 0 {
		return opening + closing
	}
	return opening + strings.ReplaceAll("\n"+strings.Join(parts, ",\n"), "\n", "\n  ") + "\n" + closing
}

// listed is what a file has one to a line.
type listed interface {
	entry | definition | term | rule | Group | pinnedMove
}

func oneLine[T string | pinned | listed](value T) string {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // these types always encode
	return strings.TrimSuffix(line.String(), "\n")
}
