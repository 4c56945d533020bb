package tui

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"infeas/core/progress"
	"infeas/internal/lists"
)

// jobKind names a line of work. At most one job of each kind counts at a time.
// The header describes the first kind that is running.
type jobKind int

const (
	loading jobKind = iota
	exporting
	analysing
	repairing
	searching
	comparing
	pricing
	watching
	remedying
	proving
	seeding
	protecting
	// The kinds from here on are short, and take no notice of a stop.
	wording
	describing
	jobKinds
)

// job is one run of a function in the background.
type job struct {
	label  string
	cancel context.CancelFunc
	done   chan struct{}
	latest atomic.Pointer[progress.Event]
	// extra marks work that the user is not waiting for.
	extra    bool
	stopping bool
}

// stop asks the job to end, and to deliver its best result so far.
func (j *job) stop() {
	j.stopping = true
	j.cancel()
}

// delivery is something that a job wants done on the explorer's goroutine.
type delivery struct {
	kind  jobKind
	from  *job
	apply func()
	// final ends the job. A draft is replaced by the job's next draft.
	final, draft bool
}

// courier lets a job hand over results before it ends.
type courier struct {
	jobs *jobs
	delivery
}

// post has apply run on the explorer's goroutine.
func (c courier) post(apply func()) {
	c.apply = apply
	c.jobs.deliver(c.delivery)
}

// postDraft is post for a best-so-far result, which a later one may replace unseen.
func (c courier) postDraft(apply func()) {
	c.draft = true
	c.post(apply)
}

// task is the work of a job. It must touch no state of the explorer, and
// returns what is to be done with its result.
type task func(ctx context.Context, out courier) (apply func())

// jobs runs tasks in the background. Only deliver and wake may be called from their goroutines.
type jobs struct {
	ctx       context.Context
	cancelAll context.CancelFunc
	timeLimit time.Duration
	// failed is told when a task panics.
	failed func(error)
	// current holds the jobs whose results count, and last those started last.
	current, last [jobKinds]*job

	mutex sync.Mutex
	inbox []delivery
	// arrived holds a token whenever the inbox may hold something.
	arrived chan struct{}
}

func newJobs(ctx context.Context, timeLimit time.Duration, failed func(error)) *jobs {
	j := &jobs{timeLimit: timeLimit, failed: failed, arrived: make(chan struct{}, 1)}
	j.ctx, j.cancelAll = context.WithCancel(ctx)
	return j
}

// start replaces the job of this kind. The new one waits for the old one to
// end, so jobs of a kind may share a solver, and a held key piles up no work.
func (j *jobs) start(kind jobKind, label string, work task) *job {
	j.drop(kind)
	ctx, cancel := context.WithCancel(j.ctx)
	started, previous := &job{label: label, cancel: cancel, done: make(chan struct{})}, j.last[kind]
	j.current[kind], j.last[kind] = started, started
	ctx = progress.With(ctx, func(event progress.Event) { started.latest.Store(&event) })
	go func() {
		defer close(started.done)
		defer cancel()
		if previous != nil {
			<-previous.done
		}
		out := courier{j, delivery{kind: kind, from: started}}
		apply := j.run(ctx, work, out)
		out.final = true
		out.post(apply)
	}()
	return started
}

// run does a task under the time limit, and turns a panic into a message.
func (j *jobs) run(ctx context.Context, work task, out courier) (apply func()) {
	defer func() {
		if cause := recover(); cause != nil {
			apply = func() {
				j.failed(fmt.Errorf("a fault in infeas ended the work of %s (%v). Your edits are safe, and R runs the work again", out.from.label, cause))
			}
		}
	}()
	if out.kind != loading && j.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.timeLimit)
		defer cancel()
	}
	return work(ctx, out)
}

func (j *jobs) deliver(d delivery) {
	j.mutex.Lock()
	if d.draft {
		j.inbox = slices.DeleteFunc(j.inbox, func(old delivery) bool { return old.draft && old.from == d.from })
	}
	j.inbox = append(j.inbox, d)
	j.mutex.Unlock()
	j.wake()
}

// wake has the explorer's goroutine look for news.
func (j *jobs) wake() {
	select {
	case j.arrived <- struct{}{}:
	default:
	}
}

// collect applies what has arrived from the jobs that still count.
func (j *jobs) collect() {
	j.mutex.Lock()
	inbox := j.inbox
	j.inbox = nil
	j.mutex.Unlock()
	for _, d := range inbox {
		if j.current[d.kind] != d.from {
			continue
		}
		if d.final {
			j.current[d.kind] = nil
		}
		before := j.current
		d.apply()
		// A result that was on its way when the user said stop must not set off more work.
		if d.from.stopping {
			j.stopNewerThan(before)
		}
	}
}

func (j *jobs) stopNewerThan(before [jobKinds]*job) {
	for kind, running := range j.current {
		if running != nil && running != before[kind] {
			running.stop()
		}
	}
}

// drop cancels the jobs of these kinds, and ignores whatever they still deliver.
func (j *jobs) drop(kinds ...jobKind) {
	for _, kind := range kinds {
		if running := j.current[kind]; running != nil {
			running.cancel()
			j.current[kind] = nil
		}
	}
}

// dropAllButExport clears the way for another model.
func (j *jobs) dropAllButExport() {
	for kind := range jobKinds {
		if kind != exporting {
			j.drop(kind)
		}
	}
}

// stop asks every job to end and deliver its best result so far.
func (j *jobs) stop() { j.stopNewerThan([jobKinds]*job{}) }

func (j *jobs) running(kind jobKind) bool { return j.current[kind] != nil }

func (j *jobs) busy() bool { return j.current != [jobKinds]*job{} }

// stoppable reports whether a job runs that has not been asked to stop, among
// those that the user waits for or among the extras.
func (j *jobs) stoppable(extra bool) bool {
	return slices.ContainsFunc(j.current[:wording], func(running *job) bool {
		return running != nil && !running.stopping && running.extra == extra
	})
}

// describe says what is running, or returns "".
func (j *jobs) describe() string {
	running := lists.Keep(j.current[:], func(running *job) bool { return running != nil })
	if len(running) == 0 {
		return ""
	}
	first := lists.First(running, func(running *job) bool { return !running.extra })[0]
	words := first.label
	switch event := first.latest.Load(); {
	case first.stopping:
		return "stopping"
	case event != nil && event.Detail != "":
		words += ": " + event.Detail
	case event != nil && event.Stage != first.label:
		words += ": " + event.Stage
	}
	if len(running) > 1 {
		words += fmt.Sprintf(" (+%d)", len(running)-1)
	}
	return words
}

// close cancels everything, and lets a file that is being written be finished.
func (j *jobs) close() {
	j.cancelAll()
	if export := j.last[exporting]; export != nil {
		<-export.done
	}
}
