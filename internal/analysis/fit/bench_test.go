package fit

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/analysis/records/sheet/sheettest"
	"mdptui/internal/model/law"
)

var benchLaw = law.Law{Family: law.Weibull, A: 2.5, B: 1e4}

// benchmarkFit reads and fits a file, and reports the most memory that the process has held.
func benchmarkFit(b *testing.B, content, flags string) {
	b.ReportAllocs()
	for b.Loop() {
		mustFit(b, content, flags)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys>>20), "peak-MB")
}

func BenchmarkMillionRows(b *testing.B) {
	benchmarkFit(b, simulated(benchLaw, 1_070_000, rand.New(rand.NewPCG(1, 2))), "--law weibull")
}

func BenchmarkMillionIntervals(b *testing.B) {
	benchmarkFit(b, inspected(benchLaw, 1_070_000, rand.New(rand.NewPCG(1, 2))), "--law weibull")
}

func BenchmarkMillionDates(b *testing.B) {
	header, rows, _ := strings.Cut(sample(b, "pumps.csv"), "\n")
	content := header + "\n" + strings.Repeat(rows, 1_000_000/strings.Count(rows, "\n"))
	benchmarkFit(b, content, "--law weibull --as-of 2026-12-20 --id-column none")
}

func BenchmarkHundredThousandWorkbookRows(b *testing.B) {
	var rows [][]string
	for line := range strings.Lines(sample(b, "pumps.csv")) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
	}
	rows = slices.Concat(rows[:1], slices.Repeat(rows[1:], 100_000/len(rows[1:])+1))
	benchmarkFit(b, sheettest.Of(rows).String(), "--law weibull --as-of 2026-12-20 --id-column none")
}

func BenchmarkHundredMillionShortRows(b *testing.B) {
	benchmarkFit(b, "time\n"+strings.Repeat("1\n2\n3\n5\n", 25_000_000), "--law weibull")
}

func BenchmarkLongCell(b *testing.B) {
	benchmarkFit(b, "time,reason\n5,leak\n7,leak\n9,"+strings.Repeat("é x", 50<<20/4), "")
}

func BenchmarkWideHeader(b *testing.B) {
	benchmarkFit(b, "time"+strings.Repeat(",note", 16_000)+"\n"+strings.Repeat("5\n9\n", 250_000), "")
}

func BenchmarkTransformerDecision(b *testing.B) {
	content := public(b, "power_transformer")
	for b.Loop() {
		decide(b, mustFit(b, content, "--law weibull").Fits[0])
	}
}
