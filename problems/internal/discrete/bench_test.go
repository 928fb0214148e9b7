package discrete_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/analysis/simulate"
)

var (
	keep = flag.String("tables.keep", "",
		"a folder in which benchmarks leave their tables, to time the command on")
	million = flag.Bool("tables.million", false, "also benchmark each shape with a million states")
)

// benchmarkShape reads and solves a table under each criterion.
func benchmarkShape(b *testing.B, name string, s shape, states int) {
	b.Run(name, func(b *testing.B) {
		file := s.csv(states)
		if *keep != "" {
			if err := os.WriteFile(filepath.Join(*keep, fmt.Sprint(name, states, ".csv")), file, 0o600); err != nil {
				b.Fatal(err)
			}
		}
		for _, c := range criteria {
			if name == "gambling" && c.name == "total" || c.stages*states > 10_000_000 {
				continue // which are refused
			}
			b.Run(c.name, func(b *testing.B) {
				for b.Loop() {
					solve(b, withTable(b, c.keys, file)).Summary()
				}
			})
		}
	})
}

func BenchmarkTenThousandStates(b *testing.B) {
	for _, s := range shapes {
		benchmarkShape(b, s.name, s.shape, 10_000)
	}
}

func BenchmarkMillionStates(b *testing.B) {
	if !*million {
		b.Skip("it takes minutes; ask for it with -tables.million")
	}
	benchmarkShape(b, "scattered", scattered(2, 5), 1_000_000)
	benchmarkShape(b, "drifting", drifting, 1_000_000)
	benchmarkShape(b, "ageing", ageing, 1_000_000)
}

// BenchmarkActionsInAModelFile has 10,000 states and 100,000 moves, as [[action]] tables.
func BenchmarkActionsInAModelFile(b *testing.B) {
	const states = 10_000
	for name, s := range map[string]shape{"scattered": scattered(2, 5), "drifting": drifting} {
		var rows []string
		for state := range states {
			for moves := range slices.Chunk(s.movesOf(state, states), 5) {
				chances := map[int]float64{}
				for _, m := range moves {
					chances[m.next] += m.chance
				}
				var next []string
				for to, chance := range chances {
					next = append(next, fmt.Sprintf("s%d = %v", to, chance))
				}
				rows = append(rows, fmt.Sprintf("s%d a%d %v 1 %s", state, moves[0].action,
					moves[0].cost, strings.Join(next, ", ")))
			}
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solve(b, actions(b, "discount_factor = 0.9999", rows...))
			}
		})
	}
}

// BenchmarkOneWideAction should take four times as long for four times the next states.
func BenchmarkOneWideAction(b *testing.B) {
	for _, targets := range []int{10_000, 40_000, 160_000} {
		rows := fan(targets)
		b.Run(fmt.Sprint(targets), func(b *testing.B) {
			for b.Loop() {
				r := solve(b, actions(b, "discount_factor = 0.99", rows...))
				r.PolicyChart(context.Background(), 0)
				contest, _ := r.Contest()
				contest.Effort = targets
				if _, err := simulate.Compare(context.Background(), contest, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
