package main

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"infeas/core/cause"
	"infeas/core/cause/internal/score"
	"infeas/core/format"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// example is one infeasible model as the search weighed it, with which of its accounts are true.
type example struct {
	// Set is the collection, and Model the feasible model that it was made from.
	Set, Model, Name string
	Honest           bool
	Case             score.Case
	// Right says of each cause that it mends the mistake, and Named that it edits the faulty rows or columns.
	// Located says the latter of each place.
	Right, Named, Located []bool
}

// mistake is a faulty model with the one that was meant.
type mistake struct {
	example
	load func() (good, bad *model.Model, err error)
}

func readModel(path string) (*model.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	m, _, err := format.Read(context.Background(), file, path, format.Options{})
	return m, err
}

// readBugs lists the mistakes that were made in source code or data: a folder for each model, with bugs.json.
func readBugs(folder string) (all []mistake, err error) {
	listings, _ := filepath.Glob(filepath.Join(folder, "*", "bugs.json"))
	for _, listing := range listings {
		var bugs []struct{ Name, Class string }
		text, err := os.ReadFile(listing)
		if err = errors.Join(err, json.Unmarshal(text, &bugs)); err != nil {
			return nil, err
		}
		read := func(stem string) (*model.Model, error) {
			paths, _ := filepath.Glob(filepath.Join(filepath.Dir(listing), stem+".*.gz"))
			return readModel(append(paths, stem)[0])
		}
		for _, bug := range bugs {
			e := example{Set: "bugs", Model: filepath.Base(filepath.Dir(listing)), Name: bug.Name, Honest: bug.Class == "honest"}
			all = append(all, mistake{e, func() (*model.Model, *model.Model, error) {
				good, errGood := read("good")
				bad, errBad := read(bug.Name)
				return good, bad, errors.Join(errGood, errBad)
			}})
		}
	}
	return all, nil
}

// plantedEdit is ["row" or "column", name, lower, upper], with null for no bound, or ["term", row, column, value].
type plantedEdit [4]json.RawMessage

// readPlanted lists the mistakes that a program planted in the matrices of real models.
func readPlanted(folder string) (all []mistake, err error) {
	file, err := os.Open(filepath.Join(folder, "mistakes.jsonl.gz"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	// The mistakes of one model are listed together, so it is read once.
	var last *model.Model
	var lastName string
	lines, err := gzip.NewReader(file)
	for decoder := json.NewDecoder(lines); err == nil; {
		var line struct {
			Model, Kind string
			Edits       []plantedEdit
		}
		if err = decoder.Decode(&line); errors.Is(err, io.EOF) {
			return all, nil
		}
		all = append(all, mistake{example{Set: "real", Model: strings.TrimSuffix(line.Model, ".mps.gz"), Name: line.Kind}, func() (good, bad *model.Model, err error) {
			if lastName != line.Model {
				if last, err = readModel(filepath.Join(folder, line.Model)); err != nil {
					return nil, nil, err
				}
			}
			lastName = line.Model
			return last, plant(last, line.Edits), nil
		}})
	}
	return nil, err
}

// field decodes one field of a planted edit. Null gives the default.
func field[T string | float64](raw json.RawMessage, value T) T {
	_ = json.Unmarshal(raw, &value)
	return value
}

func plant(good *model.Model, planted []plantedEdit) *model.Model {
	named := map[item]model.Member{}
	for i, row := range good.Rows {
		named[item{model.KindRow, row.Name}] = model.RowMember(i, model.Lower)
	}
	for j, column := range good.Columns {
		named[item{model.KindColumn, column.Name}] = model.ColumnMember(j, model.Lower)
	}
	var edits []cause.Edit
	for _, e := range planted {
		kind := field(e[0], "")
		k := named[item{map[bool]model.Kind{false: model.KindRow, true: model.KindColumn}[kind == "column"], field(e[1], "")}]
		if kind == "term" {
			edits = append(edits, cause.Edit{Op: cause.SetCoefficient, Member: k, Term: model.Term{Col: named[item{model.KindColumn, field(e[2], "")}].Index, Coef: field(e[3], 0.0)}})
		} else {
			edits = append(edits, cause.Edit{Op: cause.SetBounds, Member: k, Lower: field(e[2], -model.Inf), Upper: field(e[3], model.Inf)})
		}
	}
	return cause.Apply(good, edits)
}

// conflictTime bounds the search for the conflict that the causes start from.
const conflictTime = 10 * time.Second

// analyse searches for the causes of a mistake, and marks which accounts are true.
func (k mistake) analyse(ctx context.Context) (example, error) {
	good, bad, err := k.load()
	if err != nil {
		return k.example, err
	}
	brief, cancel := context.WithTimeout(ctx, conflictTime)
	defer cancel()
	var record score.Record[[]cause.Edit, []model.Member]
	cause.Find(record.Into(ctx), bad, iis.Find(brief, bad, iis.Options{}).Conflicts, cause.Options{})
	e, t := k.example, newTruth(good, bad)
	e.Case = record.Case
	for _, edits := range record.Causes {
		members := lists.Distinct(lists.Map(edits, func(e cause.Edit) model.Member { return member.On(e.Member, model.Lower) }))
		edited := cause.Apply(bad, edits)
		e.Right = append(e.Right, !e.Honest && mostly(members, 0, func(k model.Member) bool { return t.mends(edited, k) }))
		e.Named = append(e.Named, mostly(members, 0, t.isFaulty))
	}
	for _, members := range record.Places {
		e.Located = append(e.Located, mostly(members, 0, t.isFaulty))
	}
	return e, nil
}
