package worker

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"mdptui/engine"
	"mdptui/internal/num/parallel"
	"mdptui/tui/internal/crash"
	"mdptui/tui/internal/event"
)

// runPace is the least time between the iterations of run mode, so that a person can
// watch and steer.
const runPace = 90 * time.Millisecond

// serve does jobs until the context ends. A panic ends it too, and is posted as a *crash.Error.
func (w *Worker) serve(ctx context.Context) {
	defer close(w.done)
	caught := crash.Catch(func() {
		var due time.Time
		for ctx.Err() == nil {
			due = w.turn(ctx, due)
		}
	})
	if caught != nil {
		w.Post(caught)
	}
}

// turn does one job, or waits for one. It takes and returns the time of run mode's next iteration.
func (w *Worker) turn(ctx context.Context, due time.Time) time.Time {
	jobCtx, cancel := context.WithCancel(parallel.WithMeter(ctx, &w.meter))
	defer cancel()
	job, wait := w.next(cancel, due)
	if job.Do == nil {
		select {
		case <-w.wake:
		case <-wait:
		case <-ctx.Done():
		}
		return due
	}
	if job.Label == RunLabel {
		due = time.Now().Add(runPace)
	}
	err := job.Do(jobCtx, w)
	if jobCtx.Err() != nil {
		err = nil // the user stopped it, and knows
	}
	w.finish(job, err)
	return due
}

// next takes a job. Without one it returns when to look again, or nil to wait for a change.
func (w *Worker) next(cancel context.CancelFunc, due time.Time) (job Job, wait <-chan time.Time) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	s := &w.status
	switch {
	case len(w.queue) > 0:
		job, w.queue, s.Settled = w.queue[0], w.queue[1:], false
	case !s.Running || s.Settled || s.Fault != nil:
		return Job{}, nil
	case time.Now().Before(due):
		return Job{}, time.After(time.Until(due))
	default:
		job = runJob()
	}
	if s.Fault != nil && !job.rebuilds {
		job.Do = func(context.Context, *Worker) error { return ErrMendModel }
	}
	w.cancel = cancel
	s.Busy, s.Since, s.Stepping, s.onePass = job.Label, time.Now(), !job.rebuilds, job.OnePass
	s.from = len(s.Snapshot.Iterations)
	s.goal = s.from + job.iterations
	w.notify()
	return job, nil
}

// finish ends a job. One that fails takes those that wait with it.
func (w *Worker) finish(job Job, err error) {
	w.change(func() {
		s := &w.status
		left := s.goal - len(s.Snapshot.Iterations)
		if w.cutIn && left > 0 {
			w.queue = slices.Insert(w.queue, min(1, len(w.queue)), Step("iterate "+strconv.Itoa(left)))
		}
		s.Busy, s.Stepping, s.goal, w.cutIn = "", false, 0, false
		if err != nil {
			w.dropWaiting()
			s.Running = s.Running && job.Label != RunLabel
		}
		if err != nil && !isOnSnapshot(err, s.Snapshot) {
			w.messages = append(w.messages, event.Failure(err))
		}
	})
}

// isOnSnapshot reports whether a snapshot already tells of an error, in a warning that stays.
func isOnSnapshot(err error, s *engine.Snapshot) bool {
	if errors.Is(err, engine.ErrNotProved) {
		return s.Check != nil && s.Check.Remark != ""
	}
	return errors.Is(err, engine.ErrNotConverged) && s.Shortfall != ""
}
