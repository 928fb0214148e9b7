package engine

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// Undo goes back up to mostUndone steps, or as few as leastUndone where the
// functions are so large that more would hold over undoBudget values.
const (
	mostUndone  = 1000
	leastUndone = 10
	undoBudget  = 1_000_000
)

// record logs a step that has changed the run, and keeps the snapshot from before it for undo.
func (r *Run) record(before *Snapshot, step Step) {
	size := max(before.space().size(before.Scheme), 1)
	keep := min(max(undoBudget/size, leastUndone), mostUndone)
	r.earlier = slices.Delete(r.earlier, 0, max(len(r.earlier)-keep+1, 0))
	r.earlier = append(r.earlier, before)

	logged := *r.current
	logged.Steps = logStep(logged.Steps, step, len(logged.Iterations)-len(before.Iterations))
	r.publish(&logged)
}

// logStep adds a step that made so many iterations to a log. Plain iterations in a row become one step.
func logStep(log []string, step Step, iterations int) []string {
	if step.verb.name == "reset" {
		return nil
	}
	if step.verb.name != "iterate" {
		return append(slices.Clip(log), step.String())
	}
	if last := len(log) - 1; last >= 0 {
		earlier, err := strconv.Atoi(strings.TrimPrefix(log[last], "iterate "))
		if err == nil {
			log = log[:last]
			iterations += earlier
		}
	}
	return append(slices.Clip(log), "iterate "+strconv.Itoa(iterations))
}

func (r *Run) undo(context.Context, Step) error {
	last := len(r.earlier) - 1
	if last < 0 {
		return errors.New("there is no earlier step to go back to")
	}
	restored := *r.earlier[last]
	r.earlier = r.earlier[:last]
	// Later snapshots share the history's array, and must not see it overwritten.
	restored.Iterations = slices.Clip(restored.Iterations)
	r.publish(&restored)
	return nil
}

func (r *Run) reset(context.Context, Step) error {
	first, err := start(r.problem)
	if err == nil {
		r.publish(first)
	}
	return err
}
