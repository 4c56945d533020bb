// Package parallel runs a few tasks side by side.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// Each runs task(0) to task(count−1) at once, and waits for them. A panic in a
// task is raised again here, where the caller can recover and restore the terminal.
func Each(count int, task func(number int)) {
	var group sync.WaitGroup
	faults := make([]string, count)
	for number := range count {
		group.Go(func() {
			defer func() {
				if fault := recover(); fault != nil {
					faults[number] = fmt.Sprintf("%v\n%s", fault, debug.Stack())
				}
			}()
			task(number)
		})
	}
	group.Wait()
	for _, fault := range faults {
		if fault != "" {
			panic(fault)
		}
	}
}
