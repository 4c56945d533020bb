package workspace

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"infeas/core/relax"
)

// parseDocument reads the text of a workspace file. An unknown key is an
// error, since it may be a misspelt one.
func parseDocument(content string) (*document, error) {
	if err := checkFormat(content); err != nil {
		return nil, err
	}
	p := &parser{content: content, decoder: json.NewDecoder(strings.NewReader(content))}
	p.decoder.DisallowUnknownFields()
	doc, err := p.document()
	if err != nil {
		return nil, errorAt(lineAt(content, p.start), "damaged workspace: %s", plainly(err))
	}
	return doc, nil
}

// checkFormat requires well-formed JSON that calls itself a workspace of a known version.
func checkFormat(content string) error {
	var head struct {
		Format  string
		Version spelled
	}
	if !strings.HasPrefix(strings.TrimSpace(content), "{") {
		return errorAt(1, "not a workspace: expected JSON that starts with {")
	}
	err := json.Unmarshal([]byte(content), &head)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return errorAt(lineAt(content, int(syntax.Offset)-1), "damaged workspace: %s", plainly(err))
	}
	if head.Format != formatName {
		return errorAt(1, "not a workspace: expected \"format\": %q", formatName)
	}
	line := lineAt(content, strings.Index(content, `"version"`))
	switch version, ok := parseNumber(string(head.Version)); {
	case ok && version >= firstVersion && version <= latestVersion && version == math.Trunc(version):
		return nil
	case ok && version > latestVersion:
		return errorAt(line, "this workspace has version %g, and this infeas reads up to version %d; a newer infeas opens it", version, latestVersion)
	default:
		return errorAt(line, "damaged workspace: expected \"version\": %d to %d", firstVersion, latestVersion)
	}
}

type parser struct {
	content string
	decoder *json.Decoder
	start   int // of the part being read, for errors
}

func (p *parser) mark() {
	rest := p.content[p.decoder.InputOffset():]
	p.start = len(p.content) - len(strings.TrimLeft(rest, ", \t\r\n"))
}

// each reads an object or a list, as its opening says, by calling item for each of its parts. null is an empty one.
func (p *parser) each(opening json.Delim, item func() error) error {
	token, err := p.decoder.Token()
	if err != nil || token == nil {
		return err
	}
	if token != opening {
		return errors.New(map[json.Delim]string{'[': "expected a list in [ ]", '{': "expected an object in { }"}[opening])
	}
	for p.decoder.More() {
		p.mark()
		if err := item(); err != nil {
			return err
		}
	}
	_, err = p.decoder.Token()
	return err
}

// object reads an object, whose values field reads by their keys.
func (p *parser) object(field func(key string) error) error {
	return p.each('{', func() error {
		key, err := p.decoder.Token()
		if err != nil {
			return err
		}
		return field(fmt.Sprint(key))
	})
}

func (p *parser) document() (*document, error) {
	doc := &document{mode: mode{policy: &policy{}}}
	return doc, p.object(func(key string) error { return p.field(doc, key) })
}

// scenario appends one scenario to those of a document.
func (p *parser) scenario(all *[]scenario) error {
	var s scenario
	start := p.start
	err := p.object(func(key string) (err error) {
		switch strings.ToLower(key) {
		case "repair":
			return p.decoder.Decode(&s.pinned)
		case "moves":
			s.moves, err = readList(p, s.moves, func(move *pinnedMove) error {
				_, err := move.member()
				return err
			})
		case "settings":
			s.settings, err = p.document()
		default:
			err = fmt.Errorf("unknown field %q", key)
		}
		return err
	})
	if err != nil {
		return err
	}
	switch p.start = start; {
	case s.settings == nil || s.settings.mode.scenarios != nil:
		return errors.New("a scenario needs settings, with no scenarios of their own")
	case slices.ContainsFunc(*all, func(other scenario) bool { return other.Name == s.Name }):
		return fmt.Errorf("two scenarios are called %q", s.Name)
	}
	*all = append(*all, s)
	return checkScenarioName(s.Name)
}

func (p *parser) field(doc *document, key string) (err error) {
	switch strings.ToLower(key) {
	case "format", "version":
		return p.decoder.Decode(new(spelled))
	case "model":
		return p.decoder.Decode(&doc.modelName)
	case "metric":
		doc.mode.metric, err = readWord(p, relax.ParseMetric)
	case "objective":
		doc.mode.objective, err = readWord(p, relax.ParseObjective)
	case "members":
		doc.members, err = readList(p, doc.members, (*entry).check)
	case "scale":
		doc.mode.relative, err = readWord(p, ParseScale)
	case "fair":
		return p.decoder.Decode(&doc.mode.fair)
	case "rules":
		doc.mode.policy.rules, err = readList(p, doc.mode.policy.rules, (*rule).check)
	case "groups":
		named := map[string]bool{}
		doc.mode.policy.groups, err = readList(p, doc.mode.policy.groups, func(g *Group) error {
			if named[g.Name] {
				return fmt.Errorf("two groups are called %q", g.Name)
			}
			named[g.Name] = true
			return g.check()
		})
	case "scenarios":
		doc.mode.scenarios = cmp.Or(doc.mode.scenarios, new([]scenario))
		return p.each('[', func() error { return p.scenario(doc.mode.scenarios) })
	case "definitions":
		doc.definitions, err = readList(p, doc.definitions, func(d *definition) error {
			if d.Row == "" || d.Column == "" {
				return errors.New("a definition needs a row and a column")
			}
			return nil
		})
	case "maximize":
		return p.decoder.Decode(&doc.maximize)
	case "terms":
		doc.terms, err = readList(p, doc.terms, func(t *term) error {
			if t.Column == "" || t.Value == nil {
				return errors.New("a term needs a column and a value")
			}
			return nil
		})
	default:
		return fmt.Errorf("unknown field %q", key)
	}
	return err
}

func readWord[T relax.Metric | relax.Objective | bool](p *parser, parse func(string) (T, error)) (none T, err error) {
	var word string
	if err := p.decoder.Decode(&word); err != nil {
		return none, err
	}
	return parse(word)
}

// readList appends the items of an array, each of which must pass check.
func readList[T listed](p *parser, items []T, check func(*T) error) ([]T, error) {
	err := p.each('[', func() error {
		var item T
		if err := p.decoder.Decode(&item); err != nil {
			return err
		}
		items = append(items, item)
		return check(&item)
	})
	return items, err
}

func lineAt(content string, offset int) int {
	return 1 + strings.Count(content[:max(0, min(offset, len(content)))], "\n")
}

// plainly words an error of the JSON decoder without Go's types.
func plainly(err error) string {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return "a JSON " + mismatch.Value + " does not belong here"
		}
		return fmt.Sprintf("%q cannot be a JSON %s", mismatch.Field, mismatch.Value)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || strings.Contains(err.Error(), "unexpected end") {
		return "the file is cut short"
	}
	return strings.TrimPrefix(err.Error(), "json: ")
}
