package tui

import (
	"context"
	"fmt"
	"testing"
	"time"

	"infeas/core/model"
	"infeas/core/workspace"
)

// gridModel has the size of an hourly dispatch over ten buses, and the names that Pyomo
// would give it: 130,560 rows and 195,840 columns. One load cannot be met.
func gridModel() *model.Model {
	const buses, hours = 10, 3264
	m := &model.Model{Name: "grid"}
	for at := range buses * hours {
		hour := time.Date(2030, 1, 1, at/buses, 0, 0, 0, time.UTC)
		index := fmt.Sprintf("(bus%d_%s)", at%buses, hour.Format("2006_01_02_15_04_05"))
		first := len(m.Columns)
		var supply []model.Term
		for place, family := range []string{"gas", "solar", "release", "flow", "charge", "level"} {
			m.Columns = append(m.Columns, model.Column{Name: family + index, Upper: 30})
			supply = append(supply, model.Term{Col: first + place, Coef: 1})
		}
		load := 70.0
		if at == 1411*buses+3 {
			load = 222
		}
		m.Rows = append(m.Rows,
			model.Row{Name: "c_e_power_balance" + index + "_", Lower: load, Upper: load, Terms: supply[:4]},
			model.Row{Name: "c_e_storage" + index + "_", Terms: supply[4:]},
			model.Row{Name: "c_u_ramp_up" + index + "_", Lower: -model.Inf, Upper: 35, Terms: supply[:1]},
			model.Row{Name: "c_l_ramp_down" + index + "_", Lower: -35, Upper: model.Inf, Terms: supply[:1]})
	}
	return m
}

func opensGrid(b *testing.B) *user {
	return starts(b, Config{Source: "grid", Load: func(context.Context, string) (Loaded, error) {
		return Loaded{Work: workspace.New(gridModel())}, nil
	}}).waits()
}

// BenchmarkEscToIdle times how long solves take to end after esc, when they are well under way.
func BenchmarkEscToIdle(b *testing.B) {
	for name, open := range map[string]func(*testing.B) *user{
		"linear":  opensGrid,
		"integer": func(b *testing.B) *user { return startsText(b, marketSplit(), 0) },
	} {
		b.Run(name, func(b *testing.B) {
			u, slowest := open(b), time.Duration(0)
			for i := 0; b.Loop(); i++ {
				u.hurries("m", "R")
				time.Sleep(time.Duration(1+i%8) * 10 * time.Millisecond)
				pressed := time.Now()
				u.presses("esc")
				slowest = max(slowest, time.Since(pressed))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
		})
	}
}

// BenchmarkKeyToFrame times one key, through Update and View, on a large model at 160×50.
func BenchmarkKeyToFrame(b *testing.B) {
	u := opensGrid(b).resizes(160, 50).sees("power_balance[bus3,2030-02-28 19:00]")
	for _, c := range []struct {
		name                string
		before, keys, after []string
	}{
		{"overview/move", []string{"1"}, []string{"j", "k"}, nil},
		{"repair/move", []string{"2"}, []string{"j"}, nil},
		{"repair/page", []string{"2"}, []string{"pgdown", "G", "pgup", "g"}, nil},
		{"repair/filter", []string{"2", "/"}, []string{"a", "l", "backspace", "backspace"}, []string{"esc"}},
		{"repair/unfolded/move", []string{"2", "f"}, []string{"j", "k"}, []string{"f"}},
		{"repair/unfolded/filter", []string{"2", "f", "/"}, []string{"a", "l", "backspace", "backspace"}, []string{"esc", "f"}},
		{"repair/filter/none", []string{"2", "/"}, []string{"q", "backspace"}, []string{"esc"}},
		{"conflict/move", []string{"3"}, []string{"j", "k"}, nil},
		{"proof/step", []string{"4"}, []string{"right", "left"}, nil},
		{"model/move", []string{"5", "enter"}, []string{"j"}, nil},
		{"model/filter", []string{"5", "/"}, []string{"b", "*", "3", "backspace", "backspace", "backspace"}, []string{"esc"}},
		{"inspector/move", []string{"1", "j", "j", "enter"}, []string{"j", "k"}, []string{"esc"}},
		{"where/move", []string{"7"}, []string{"j", "k"}, nil},
		{"picture/move", []string{"6"}, []string{"j", "k"}, nil},
		{"plan/move", []string{"8"}, []string{"j", "right"}, nil},
	} {
		b.Run(c.name, func(b *testing.B) {
			u.presses(c.before...)
			for i := 0; b.Loop(); i++ {
				u.hurries(c.keys[i%len(c.keys)])
			}
			u.hurries(c.after...)
		})
	}
}
