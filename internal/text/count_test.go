package text

import "testing"

func TestCounted(t *testing.T) {
	for n, want := range map[int]string{0: "0 families", 1: "1 family", 999: "999 families", 1234567: "1,234,567 families"} {
		if got := Counted(n, "family"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
