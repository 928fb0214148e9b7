package tui

import (
	"context"
	"slices"
	"strconv"
	"sync"
	"time"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/parallel"
	"mdptui/internal/store/loader"
)

// runPace is the least time between the iterations of a run, so that a person can watch and steer it.
const runPace = 90 * time.Millisecond

// job is work for a tab's run.
type job struct {
	label string
	do    func(ctx context.Context, w *worker) error
	// iterations is the count of an iterate step. A step from a key may cut into one.
	iterations int
	// rebuilds says that the job replaces the model, and so may run while that has a fault.
	rebuilds bool
}

// status is what the screen knows of a worker.
type status struct {
	spec     model.Spec // the model of the snapshot
	snapshot *engine.Snapshot
	// version is that of the last model that was tried, and fault why it could not be built.
	version int
	fault   error

	busy             string // the label of the job at hand
	since            time.Time
	from, goal       int // the iterations at which an iterate step began and will end
	queued           int
	running, settled bool // run mode is on; it has nothing more to gain on this mesh
}

// worker owns a tab's run, and does its jobs in order on a goroutine of its own.
type worker struct {
	run    *engine.Run
	meter  parallel.Meter
	notify func()
	wake   chan struct{}

	mutex  sync.Mutex
	status status
	queue  []job
	cancel context.CancelFunc // of the job at hand
	cutIn  bool               // that job was cancelled to let another in, and goes on afterwards
	events []func(*app)
}

func startWorker(ctx context.Context, group *sync.WaitGroup, doc loader.Document, notify func()) *worker {
	w := &worker{notify: notify, wake: make(chan struct{}, 1), cancel: func() {}}
	w.install(doc, 0)
	group.Go(func() { w.loop(ctx) })
	return w
}

// change edits the worker's shared state, and tells both the worker and the screen.
func (w *worker) change(edit func()) {
	w.mutex.Lock()
	edit()
	w.status.queued = len(w.queue)
	w.mutex.Unlock()
	select {
	case w.wake <- struct{}{}:
	default:
	}
	w.notify()
}

func (w *worker) install(doc loader.Document, version int) {
	w.run = doc.Run
	w.run.CheckEveryIteration = true
	w.run.Observe = func(s *engine.Snapshot) { w.change(func() { w.status.snapshot = s }) }
	w.change(func() {
		w.status.spec, w.status.snapshot, w.status.version, w.status.fault = doc.Spec, doc.Run.Snapshot(), version, nil
	})
}

// post has the screen's goroutine call a function.
func (w *worker) post(event func(*app)) { w.change(func() { w.events = append(w.events, event) }) }

// read returns the status, and takes the events that were posted.
func (w *worker) read() (status, []func(*app)) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	events := w.events
	w.events = nil
	return w.status, events
}

func (w *worker) submit(jobs ...job) { w.change(func() { w.queue = append(w.queue, jobs...) }) }

// steer is submit, except that the job cuts into a long iterate step.
func (w *worker) steer(j job) {
	w.change(func() {
		if w.status.goal-len(w.status.snapshot.Iterations) > 1 && time.Since(w.status.since) > 300*time.Millisecond && !w.cutIn {
			w.queue, w.cutIn = slices.Insert(w.queue, 0, j), true
			w.cancel()
		} else {
			w.queue = append(w.queue, j)
		}
	})
}

// abandon cancels the job at hand and those that wait, except a change of model.
func (w *worker) abandon() {
	w.change(func() {
		w.queue, w.cutIn = slices.DeleteFunc(w.queue, func(j job) bool { return !j.rebuilds }), false
		w.cancel()
	})
}

func (w *worker) setRunning(on bool) {
	w.change(func() { w.status.running, w.status.settled = on, false })
}

func (w *worker) loop(ctx context.Context) {
	var due time.Time // of the run's next iteration
	for ctx.Err() == nil {
		jobCtx, cancel := context.WithCancel(parallel.WithMeter(ctx, &w.meter))
		j, wait := w.next(cancel, due)
		if j.do != nil {
			began := time.Now()
			if w.finish(jobCtx, j, j.do(jobCtx, w)); j.label == runLabel {
				due = began.Add(runPace)
			}
		} else {
			select {
			case <-w.wake:
			case <-wait:
			case <-ctx.Done():
			}
		}
		cancel()
	}
}

// next takes a job. Without one it returns when to look again, or nil to wait for a change.
func (w *worker) next(cancel context.CancelFunc, due time.Time) (j job, wait <-chan time.Time) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	s := &w.status
	switch {
	case len(w.queue) > 0:
		j, w.queue, s.settled = w.queue[0], w.queue[1:], false
	case !s.running || s.settled || s.fault != nil:
		return j, nil
	case time.Now().Before(due):
		return j, time.After(time.Until(due))
	default:
		j = runJob()
	}
	if s.fault != nil && !j.rebuilds {
		j.do = func(context.Context, *worker) error { return errMendModel }
	}
	s.busy, s.since, s.queued, w.cancel = j.label, time.Now(), len(w.queue), cancel
	s.from, s.goal = len(s.snapshot.Iterations), len(s.snapshot.Iterations)+j.iterations
	w.notify()
	return j, nil
}

func (w *worker) finish(ctx context.Context, j job, err error) {
	w.change(func() {
		s := &w.status
		if left := s.goal - len(s.snapshot.Iterations); w.cutIn && left > 0 {
			w.queue = slices.Insert(w.queue, min(1, len(w.queue)), stepJob("iterate "+strconv.Itoa(left)))
		}
		s.busy, s.goal, w.cutIn = "", 0, false
		if err != nil && ctx.Err() == nil {
			w.queue = slices.DeleteFunc(w.queue, func(j job) bool { return !j.rebuilds })
			s.running = s.running && j.label != runLabel
			w.events = append(w.events, func(a *app) { a.warn(err) })
		}
	})
}
