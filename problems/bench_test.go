package problems_test

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"mdptui/engine"
	"mdptui/problems/internal/modeltest"
)

func BenchmarkSolve(b *testing.B) {
	for _, job := range [][]string{ // a preset, steps, and any settings
		{"repair", "solve"},
		{"horizon", "solve"},
		{"horizon", "solve", "horizon=100"},
		{"wear", "solve"},
		{"group", "solve"},
		{"group", "solve 1e-6"},
		{"group", "solve", "units=4"},
		{"group", "solve", "units=6"},
		{"group", "solve", "units=8"},
	} {
		b.Run(fmt.Sprint(job), func(b *testing.B) {
			for b.Loop() {
				kinds.Open(b, job[0], job[2:]...).Do(job[1])
			}
		})
	}
}

// speedUp reports how many times faster one job is than another.
func speedUp(b *testing.B, fast, slow func()) {
	var times [2]time.Duration
	for b.Loop() {
		for i, job := range []func(){fast, slow} {
			runtime.GC()
			began := time.Now()
			job()
			times[i] += time.Since(began)
		}
	}
	b.ReportMetric(float64(times[0].Microseconds())/1e3/float64(b.N), "fast-ms")
	b.ReportMetric(float64(times[1])/float64(times[0]), "times-faster")
}

// BenchmarkAgainstRecipe sets solve against the thesis's way.
func BenchmarkAgainstRecipe(b *testing.B) {
	for _, c := range []struct {
		name, mesh string
		tol        float64
	}{{"repair", "mesh 10", 1e-6}, {"horizon", "mesh 6", 1e-3}, {"group", "mesh 5 to 10", 1e-3}} {
		b.Run(c.name, func(b *testing.B) {
			speedUp(b,
				func() { kinds.Open(b, c.name).Do(fmt.Sprint("solve ", c.tol)) },
				func() { followRecipe(kinds.Open(b, c.name), c.mesh, c.tol) })
		})
	}
}

// followRecipe iterates on an even cubic mesh, and doubles it until theorem 3.2 meets a tolerance.
func followRecipe(run modeltest.Run, mesh string, tol float64) {
	// The last change enters the bound some tens of times over, and must leave room for the rest.
	settled := func(s *engine.Snapshot) bool {
		last := s.Iterations[len(s.Iterations)-1]
		return max(last.Rise, last.Fall) <= tol*s.Cost()/100
	}
	run.Do(mesh + "; order 4")
	for {
		s := run.Do("iterate").Snapshot
		if !settled(s) {
			continue
		}
		if run.Do("bound").Snapshot.Check.Theorem.Margin() <= tol*s.Cost() {
			return
		}
		run.Do("refine")
	}
}

func BenchmarkTwoCoresAgainstOne(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	on := func(cores int) func() {
		return func() {
			runtime.GOMAXPROCS(cores)
			kinds.Solve(b, "group", "units=4")
		}
	}
	speedUp(b, on(2), on(1))
}
