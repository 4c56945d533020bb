package progress_test

import (
	"context"
	"fmt"

	"infeas/core/progress"
)

func Example() {
	ctx := progress.With(context.Background(), func(e progress.Event) { fmt.Println(e.Stage+":", e.Detail) })
	progress.Report(ctx, "shrinking the conflict", "412 members")
	progress.Report(progress.With(ctx, nil), "an inner solve", "silenced")
	// Output: shrinking the conflict: 412 members
}
