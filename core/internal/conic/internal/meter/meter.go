// Package meter counts the work of a convex solve in its context, and ends that context at a limit.
package meter

import "context"

type meter struct {
	spent, limit int64
	stop         context.CancelFunc
}

type key struct{}

// Start returns a context that ends once the limit is charged to it; 0 sets none. One goroutine
// may use it. The function returned releases the context, and gives the work charged.
func Start(ctx context.Context, limit int64) (context.Context, func() int64) {
	m := &meter{limit: limit}
	ctx, m.stop = context.WithCancel(context.WithValue(ctx, key{}, m))
	return ctx, func() int64 {
		m.stop()
		return m.spent
	}
}

// Charge counts work, if the context has a meter.
func Charge(ctx context.Context, work int64) {
	if m, has := ctx.Value(key{}).(*meter); has {
		if m.spent += work; m.limit > 0 && m.spent >= m.limit {
			m.stop()
		}
	}
}

// Left returns the work that remains, which is at least 1, or 0 if there is no limit.
func Left(ctx context.Context) int64 {
	if m, has := ctx.Value(key{}).(*meter); has && m.limit > 0 {
		return max(m.limit-m.spent, 1)
	}
	return 0
}
