// Package parallel spreads independent jobs over all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

type meterKey struct{}

// Meter counts the jobs of the loop that is running, for a progress display.
type Meter struct{ done, total, began atomic.Int64 }

// Read returns the share of the current loop that is done, and an estimate of the time that is left.
func (m *Meter) Read() (share float64, left time.Duration) {
	done, total := m.done.Load(), m.total.Load()
	if done == 0 || done >= total {
		return 0, 0
	}
	share = float64(done) / float64(total)
	return share, time.Duration(float64(time.Now().UnixNano()-m.began.Load()) * (1 - share) / share)
}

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
	meter.began.Store(time.Now().UnixNano())
	workers := min(runtime.GOMAXPROCS(0), runtime.NumCPU(), n)
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			job(i)
			meter.done.Add(1)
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
