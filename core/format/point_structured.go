package format

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// readCPLEX reads the first solution or start of CPLEX's XML. Only a solution has an objective.
func (p *pointReader) readCPLEX() *Error {
	decoder := xml.NewDecoder(strings.NewReader(p.source))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	p.OmitsZeros = false
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if err != nil {
			return errorAt(line, "this XML is damaged or cut short: %v", err)
		}
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "CPLEXSolution" {
			return nil
		}
		switch element, _ := token.(xml.StartElement); element.Name.Local {
		case "header":
			p.OmitsZeros = attribute(element, "objectiveValue") != "" && p.ending != ".mst"
		case "variable":
			if err := p.giveVariable(line, element); err != nil {
				return err
			}
		}
	}
}

// giveVariable finds a column by its name, or if it has none by its index, which counts from 0.
func (p *pointReader) giveVariable(line int, element xml.StartElement) *Error {
	name, index, value := attribute(element, "name"), attribute(element, "index"), attribute(element, "value")
	if name != "" {
		return p.give(line, name, value)
	}
	j, err := strconv.Atoi(index)
	if err != nil || j < 0 || j >= len(p.Values) {
		return errorAt(line, "expected a column's name, or an index below %d, found the index %s", len(p.Values), quote(index))
	}
	if p.Given == 0 {
		p.warnings.add(line, "this file gives columns by position, so it must come from the same file as the model; index %d is %s", j, quote(p.model.Columns[j].Name))
	}
	return p.giveColumn(line, j, value)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

type jsonObject map[string]json.RawMessage

// object returns the object under a key, or nil.
func (o jsonObject) object(key string) (inner jsonObject) {
	if json.Unmarshal(o[key], &inner) != nil {
		return nil
	}
	return inner
}

// readJSON reads the point of a report of ours or of its repair, Gurobi's Vars, or a bare object of values.
func (p *pointReader) readJSON() *Error {
	var top jsonObject
	if err := json.Unmarshal([]byte(p.source), &top); err != nil {
		line := 1
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line += strings.Count(p.source[:syntax.Offset], "\n")
			for _, word := range [...]string{"NaN", "Infinity"} { // as Python writes them
				if strings.HasPrefix(p.source[max(syntax.Offset-1, 0):], word) {
					return errorAt(line, "expected a finite number, or null for a free column; found %s%s", word, numberAdvice(word))
				}
			}
		}
		return errorAt(line, "this JSON is damaged or cut short: %v", err)
	}
	if top.object("SolutionInfo") != nil {
		return p.readGurobiJSON(top["Vars"])
	}
	p.OmitsZeros = false
	values := top
	switch {
	case top.object("point") != nil:
		values = top.object("point")
	case top.object("repair").object("point") != nil:
		values = top.object("repair").object("point")
	case top.object("model") != nil:
		return errorAt(1, "this report holds no point")
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if field := strings.Trim(string(values[name]), `"`); field != "null" {
			if err := p.give(1, name, field); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pointReader) readGurobiJSON(list json.RawMessage) *Error {
	p.Writer = "Gurobi"
	var columns []struct {
		VarName string
		X       json.Number
	}
	if json.Unmarshal(list, &columns) != nil {
		return errorAt(1, "expected Vars, a list of columns with VarName and X; Gurobi writes it once it has a solution")
	}
	for _, c := range columns {
		if err := p.give(1, c.VarName, c.X.String()); err != nil {
			return err
		}
	}
	return nil
}
