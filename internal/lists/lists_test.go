package lists

import (
	"reflect"
	"strconv"
	"testing"
)

func TestEachOperationKeepsTheOrderAndLeavesItsArgument(t *testing.T) {
	items := []int{3, 4, 3, 8, 5}
	even := func(n int) bool { return n%2 == 0 }
	for at, c := range []struct{ got, want any }{
		{Of(3, strconv.Itoa), []string{"0", "1", "2"}},
		{Places(3), []int{0, 1, 2}},
		{Map(items[:2], strconv.Itoa), []string{"3", "4"}},
		{Flat(items[:2], func(n int) []int { return []int{n, -n} }), []int{3, -3, 4, -4}},
		{Pick(items, []int{4, 0}), []int{5, 3}},
		{Scatter(make([]int, 3), items[:2], []int{2, 0}), []int{4, 0, 3}},
		{Most(items, func(n int) float64 { return float64(n) }), 8.0},
		{Most(items, func(n int) float64 { return -float64(n) }), 0.0},
		{Where(5, even), []int{0, 2, 4}},
		{Keep(items, even), []int{4, 8}},
		{First(items, even), []int{4, 8, 3, 3, 5}},
		{Every(items, even), false},
		{Every(items[3:4], even), true},
		{Count(items, even), 2},
		{Sum(items, func(n int) float64 { return float64(n) / 2 }), 11.5},
		{Index(items, func(n int) (bool, int) { return even(n), n }), map[bool]int{true: 8, false: 5}},
		{Set(items[:3]), map[int]bool{3: true, 4: true}},
		{Group(items, even), [][]int{{3, 3, 5}, {4, 8}}},
		{Distinct(items), []int{3, 4, 8, 5}},
		{Map(items[:0], strconv.Itoa), []string(nil)},
		{Flat(items, func(int) []int { return []int{} }), []int(nil)},
		{Keep(items[:1], even), []int(nil)},
		{items, []int{3, 4, 3, 8, 5}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("case %d: got %#v, want %#v", at, c.got, c.want)
		}
	}
}
