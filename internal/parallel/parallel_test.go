package parallel

import (
	"strings"
	"testing"
)

func TestAPanicReachesTheCallerOnceAllTasksEnd(t *testing.T) {
	var ran [3]bool
	defer func() {
		if fault, _ := recover().(string); !strings.HasPrefix(fault, "broken") || ran != [3]bool{true, true, true} {
			t.Errorf("recovered %q after %v", fault, ran)
		}
	}()
	Each(len(ran), func(number int) {
		if ran[number] = true; number == 1 {
			panic("broken")
		}
	})
}
