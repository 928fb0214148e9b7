package group_test

import (
	"strings"
	"testing"

	"mdptui/problems/internal/modeltest"
)

// BenchmarkSolve has a job for each row of the speed table, and for the
// groups that are hardest on a mesh.
func BenchmarkSolve(b *testing.B) {
	const steep = "lifetime=weibull(shape=12, scale=10)"
	for _, job := range [][]string{
		{"group", "solve 1e-6"},
		{"group", "solve 1e-3", "units=6"},
		{"group", "solve 1e-2", "units=8"},
		{"group", "solve 3e-3", "units=20"},
		{"group", "solve 3e-3", "units=100"},
		{"group", "solve 3e-3", "units=1000"},
		{"farm", "solve 5e-3"},
		{"group", "solve", "units=4", steep},
		{"group", "solve", "units=4", "setup_cost=0.02", "lifetime=weibull(shape=3, scale=10)"},
	} {
		b.Run(strings.Join(job, ","), func(b *testing.B) {
			for b.Loop() {
				kinds.Open(b, job[0], job[2:]...).Do(job[1])
			}
		})
	}
	for _, name := range []string{"hazard-window", "unlike", "three-unlike"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				modeltest.Start(b, sample(b, name)).Do("solve")
			}
		})
	}
}
