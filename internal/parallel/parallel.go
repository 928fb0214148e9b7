// Package parallel spreads independent jobs over all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

type meterKey struct{}

// Meter counts the jobs of the loop that is running, for a progress display.
type Meter struct{ done, total atomic.Int64 }

// Read returns how many jobs of the current loop are done, of how many.
func (m *Meter) Read() (done, total int) { return int(m.done.Load()), int(m.total.Load()) }

// WithMeter returns a context whose outermost loops report to m.
func WithMeter(ctx context.Context, m *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

// Unmetered returns a context for loops that run inside the jobs of another.
func Unmetered(ctx context.Context) context.Context { return WithMeter(ctx, nil) }

// Each calls job(i) for each i in [0, n), starting them in order. Jobs write
// only to their own slot, so results do not depend on the number of cores.
// It stops early, with the context's error, when that is cancelled.
func Each(ctx context.Context, n int, job func(i int)) error {
	meter, _ := ctx.Value(meterKey{}).(*Meter)
	if meter == nil {
		meter = new(Meter)
	}
	meter.done.Store(0)
	meter.total.Store(int64(n))
	workers := min(runtime.GOMAXPROCS(0), n)
	batch := min(max(n/1024, 1), 8)
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			start := int(next.Add(int64(batch))) - batch
			if start >= n {
				return
			}
			end := min(start+batch, n)
			for i := start; i < end; i++ {
				job(i)
			}
			meter.done.Add(int64(end - start))
		}
	}
	var group sync.WaitGroup
	for range workers - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return ctx.Err()
}

// Map returns f of each item, computed as by Each.
func Map[In, Out any](ctx context.Context, items []In, f func(In) Out) ([]Out, error) {
	results := make([]Out, len(items))
	return results, Each(ctx, len(items), func(i int) { results[i] = f(items[i]) })
}
