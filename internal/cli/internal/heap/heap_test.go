package heap

import "testing"

func TestRoomIsFixedForSmallHeapsAndAShareOfLargeOnes(t *testing.T) {
	for live, want := range map[uint64]int{0: 1000, 20 << 20: 200, 100 << 20: 40, 4 << 30: 40} {
		if got := percentFor(live); got != want {
			t.Errorf("with %d MB live the heap may grow by %d%%, want %d%%", live>>20, got, want)
		}
	}
}
