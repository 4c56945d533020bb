// Package progress carries reports from a long computation to whoever waits
// for it. The listener travels in the context, as cancellation does.
package progress

import "context"

// Event says what a computation is doing.
type Event struct {
	// Stage names the work, such as "shrinking the conflict".
	Stage string
	// Detail gives its current figures, such as "412 members". It may be empty.
	Detail string
}

type listenerKey struct{}

// With returns a context whose computations report to listen, which may be
// called from several goroutines and must return quickly. A nil listener
// silences the computations under the returned context.
func With(ctx context.Context, listen func(Event)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Report tells the context's listener, if there is one.
func Report(ctx context.Context, stage, detail string) {
	if listen, _ := ctx.Value(listenerKey{}).(func(Event)); listen != nil {
		listen(Event{Stage: stage, Detail: detail})
	}
}
