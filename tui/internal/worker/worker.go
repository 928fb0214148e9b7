// Package worker owns a tab's run, and does its jobs in order on a goroutine of
// its own. The screen reads a Status and takes messages, and never waits for a job.
package worker

import (
	"context"
	"slices"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/parallel"
	"mdptui/internal/store/loader"
)

// Noticeable is how long a job lasts before a person sees that it takes time.
const Noticeable = 300 * time.Millisecond

// Trail is the last functions of a run before its present one, oldest first. Unused places are nil.
type Trail [3]*engine.Snapshot

// Snapshots returns those that there are.
func (t Trail) Snapshots() []*engine.Snapshot {
	return slices.DeleteFunc(t[:], func(s *engine.Snapshot) bool { return s == nil })
}

// Status is what the screen knows of a worker.
type Status struct {
	// Spec is the model of the snapshots, and Warnings say what in it may not be meant.
	Spec     model.Spec
	Warnings []string
	// Reached is where the run's own steps have led. Snapshot is the same, or its Upgrade.
	Reached, Snapshot *engine.Snapshot
	Trail             Trail
	// Version is that of the last model that was tried, and Fault why it could not be built.
	Version int
	Fault   error

	// Busy is the label of the job at hand, which began at Since. It is empty at rest.
	Busy  string
	Since time.Time
	// Queued counts the jobs that wait.
	Queued int
	// Stepping says that the job at hand, or one that waits, does more than change the model.
	Stepping bool
	// Solving says that one of those jobs is a solve.
	Solving bool
	// Running says that run mode is on, and Settled that it has no more to gain on this mesh.
	Running, Settled bool

	// from and goal are the iterations at which an iterate step began and will end.
	from, goal int
	// onePass says that the job at hand is one loop, so that the meter measures all of it.
	onePass bool
}

// Working reports whether there is work at hand or to come.
func (s Status) Working() bool { return s.Busy != "" || s.Queued > 0 || s.Running && !s.Settled }

// Worker does the jobs of one tab.
type Worker struct {
	run    *engine.Run // only the worker's goroutine touches it
	meter  parallel.Meter
	notify func()
	wake   chan struct{}
	done   chan struct{}

	mutex    sync.Mutex
	status   Status
	queue    []Job
	cancel   context.CancelFunc // of the job at hand
	cutIn    bool               // that job was cancelled to let another in, and goes on afterwards
	messages []tea.Msg
}

// Start returns a worker on a document, which lasts as long as the context.
// It calls notify, which must not block, whenever Read would return something new.
func Start(ctx context.Context, doc loader.Document, notify func()) *Worker {
	w := &Worker{
		notify: notify, cancel: func() {},
		wake: make(chan struct{}, 1), done: make(chan struct{}),
	}
	w.install(doc, 0)
	go w.serve(ctx)
	return w
}

// Done is closed once the worker's goroutine has ended.
func (w *Worker) Done() <-chan struct{} { return w.done }

// change edits the shared state, and tells both the worker and the screen.
func (w *Worker) change(edit func()) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	edit()
	select {
	case w.wake <- struct{}{}:
	default:
	}
	w.notify()
}

func (w *Worker) install(doc loader.Document, version int) {
	w.run = doc.Run
	w.run.CheckEveryIteration = true
	w.run.Observe = w.observe
	w.change(func() {
		s := &w.status
		s.Spec, s.Warnings = doc.Spec, doc.Warnings
		s.Reached, s.Snapshot, s.Trail = doc.Run.Snapshot(), doc.Run.Snapshot(), Trail{}
		s.Version, s.Fault = version, nil
	})
}

func (w *Worker) observe(next *engine.Snapshot) {
	w.change(func() {
		s := &w.status
		switch gained := len(next.Iterations) - len(s.Reached.Iterations); {
		case gained > 0:
			s.Trail = Trail(append(s.Trail[1:], s.Reached))
		case gained < 0: // an undo or a reset
			s.Trail = Trail{}
		}
		s.Reached, s.Snapshot = next, next
	})
}

// Upgrade shows a snapshot with better bounds in place of the one that was reached,
// if the run is still there. It is no step of the run, and so not one for undo.
func (w *Worker) Upgrade(reached, better *engine.Snapshot) {
	w.change(func() {
		if w.status.Reached == reached {
			w.status.Snapshot = better
		}
	})
}

// Snapshot returns the run's present state, with any upgrade.
func (w *Worker) Snapshot() *engine.Snapshot {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.status.Snapshot
}

// Run returns the run. Only a job may use it.
func (w *Worker) Run() *engine.Run { return w.run }

// Post sends a message to the screen.
func (w *Worker) Post(msg tea.Msg) { w.change(func() { w.messages = append(w.messages, msg) }) }

// Read returns the status, and takes the messages that were posted.
func (w *Worker) Read() (Status, []tea.Msg) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	messages := w.messages
	w.messages = nil
	status := w.status
	status.Queued = len(w.queue)
	status.Solving = status.Busy == SolveLabel
	for _, job := range w.queue {
		status.Stepping = status.Stepping || !job.rebuilds
		status.Solving = status.Solving || job.Label == SolveLabel
	}
	return status, messages
}

// Submit puts jobs at the end of the queue.
func (w *Worker) Submit(jobs ...Job) { w.change(func() { w.queue = append(w.queue, jobs...) }) }

// Steer is Submit, except that the job cuts into a long iterate step, which then goes on.
func (w *Worker) Steer(job Job) {
	w.change(func() {
		left := w.status.goal - len(w.status.Snapshot.Iterations)
		if left > 1 && time.Since(w.status.Since) > Noticeable && !w.cutIn {
			w.queue, w.cutIn = slices.Insert(w.queue, 0, job), true
			w.cancel()
		} else {
			w.queue = append(w.queue, job)
		}
	})
}

// Abandon cancels the job at hand and those that wait, except for changes of the model.
func (w *Worker) Abandon() {
	w.change(func() {
		w.dropWaiting()
		w.cutIn = false
		w.cancel()
	})
}

func (w *Worker) dropWaiting() {
	w.queue = slices.DeleteFunc(w.queue, func(job Job) bool { return !job.rebuilds })
}

// SetRunning turns run mode on or off. While it is on, the worker iterates whenever no job waits.
func (w *Worker) SetRunning(on bool) {
	w.change(func() { w.status.Running, w.status.Settled = on, false })
}

// Progress is how far a job has come.
type Progress struct {
	// Share runs from 0 to 1, and Left is 0 if it cannot be estimated.
	Share float64
	Left  time.Duration
	// OfPass says that they are of the pass at hand, and that more passes may follow.
	OfPass bool
}

// Progress estimates how far the job of a status has come.
func (w *Worker) Progress(s Status) Progress {
	done := len(s.Snapshot.Iterations) - s.from
	if s.goal > s.from && done > 0 {
		share := float64(done) / float64(s.goal-s.from)
		left := float64(time.Since(s.Since)) * (1 - share) / share
		return Progress{Share: share, Left: time.Duration(left)}
	}
	share, left := w.meter.Read()
	return Progress{share, left, !s.onePass}
}
