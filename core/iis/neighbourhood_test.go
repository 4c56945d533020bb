package iis_test

import (
	"testing"

	"infeas/core/iis"
	"infeas/core/model"
)

func TestCrossedBoundsAreAConflictWhenOneIsProtected(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "x", Lower: 3, Upper: 1}}}
	result := iis.Find(t.Context(), m, iis.Options{Protected: func(k model.Member) bool { return k.Side == model.Lower }})
	if len(result.Conflicts) != 1 || len(result.Conflicts[0].Members) != 2 {
		t.Errorf("the conflicts are %+v", result.Conflicts)
	}
}
