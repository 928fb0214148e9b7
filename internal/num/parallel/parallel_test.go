package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestMapKeepsTheOrder(t *testing.T) {
	got, err := Map(t.Context(), []int{1, 2, 3, 4}, func(i int) int { return i * i })
	if err != nil || !slices.Equal(got, []int{1, 4, 9, 16}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestACancelledLoopStartsNoMoreJobs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var started atomic.Int64
	err := Each(ctx, 1_000_000, func(int) {
		started.Add(1)
		cancel()
	})
	if !errors.Is(err, context.Canceled) || started.Load() > 10_000 {
		t.Errorf("%v after %d jobs", err, started.Load())
	}
}

func faultyJob(int) { panic("out of order") }

func TestAPanicReachesTheCallerWithItsTrace(t *testing.T) {
	defer func() {
		message := fmt.Sprint(recover())
		if !strings.Contains(message, "out of order") || strings.Count(message, "parallel.faultyJob") != 1 {
			t.Errorf("the panic says %q", message)
		}
	}()
	_ = Each(t.Context(), 8, func(int) { _ = Each(t.Context(), 8, faultyJob) })
}
