package problems_test

import (
	"fmt"
	"runtime"
	"testing"
	"time"
)

func BenchmarkSolve(b *testing.B) {
	for _, job := range [][]string{
		{"repair", "solve"}, {"horizon", "solve"}, {"horizon", "solve", "horizon=100"}, {"wear", "solve"},
		{"group", "solve"}, {"group", "solve 1e-6"}, {"group", "solve", "units=4"}, {"group", "solve", "units=6"}, {"group", "solve", "units=8"},
	} {
		b.Run(fmt.Sprint(job), func(b *testing.B) {
			for b.Loop() {
				do(b, open(b, job[0], job[2:]...), job[1])
			}
		})
	}
}

func BenchmarkLargeDiscrete(b *testing.B) {
	for _, chain := range []bool{false, true} {
		file := large(chain, 0.9999)
		b.Run(fmt.Sprint("chain=", chain), func(b *testing.B) {
			for b.Loop() {
				do(b, start(b, parse(b, file)), "solve")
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

// BenchmarkAgainstRecipe sets solve against the thesis's way: plain iterations
// on an even cubic mesh, doubled until theorem 3.2 gives the same width.
func BenchmarkAgainstRecipe(b *testing.B) {
	for _, c := range []struct {
		name, mesh string
		tol        float64
	}{{"repair", "mesh 10", 1e-6}, {"horizon", "mesh 6", 1e-3}, {"group", "mesh 5 to 10", 1e-3}} {
		b.Run(c.name, func(b *testing.B) {
			speedUp(b, func() { do(b, open(b, c.name), fmt.Sprint("solve ", c.tol)) }, func() {
				doc := open(b, c.name)
				for steps := c.mesh + "; order 4"; ; steps = "refine" {
					s := do(b, doc, steps+"; iterate")
					// The change enters the bound about 2n₀ times over, and should leave room for δ.
					for row := s.Iterations[len(s.Iterations)-1]; max(row.Rise, row.Fall) > c.tol*s.Cost()/100; row = s.Iterations[len(s.Iterations)-1] {
						s = do(b, doc, "iterate")
					}
					if do(b, doc, "bound").Check.Theorem.Margin() <= c.tol*s.Cost() {
						return
					}
				}
			})
		})
	}
}

func BenchmarkTwoCoresAgainstOne(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	on := func(cores int) func() {
		return func() {
			runtime.GOMAXPROCS(cores)
			do(b, open(b, "group", "units=4"), "solve")
		}
	}
	speedUp(b, on(2), on(1))
}
