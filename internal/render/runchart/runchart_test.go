package runchart

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
)

// snapshotsOf runs a preset as the workbench does, and returns the snapshot after each list of steps.
func snapshotsOf(t testing.TB, preset string, steps ...string) (snapshots []*engine.Snapshot) {
	t.Helper()
	doc, err := loader.StartPreset(preset)
	if err != nil {
		t.Fatal(err)
	}
	doc.Run.CheckEveryIteration = true
	for _, step := range steps {
		if err := doc.Run.Do(context.Background(), step); err != nil {
			t.Fatal(err)
		}
		snapshots = append(snapshots, doc.Run.Snapshot())
	}
	return snapshots
}

func TestTheBandHoldsTheSolvedCost(t *testing.T) {
	for _, preset := range []string{"horizon", "wear", "discrete"} {
		runs := snapshotsOf(t, preset, "iterate 8", "solve")
		rough, solved := Value(runs[0], 0), Value(runs[1], 0).Series[0]
		band := rough.Bands[0]
		for i, x := range band.X {
			if truth := solved.Exact(x); !(band.Lower[i] <= truth && truth <= band.Upper[i]) {
				t.Fatalf("%s at %v: %v is not from %v to %v",
					preset, x, truth, band.Lower[i], band.Upper[i])
			}
		}
	}
}

func TestValueShowsTheMeshAndFadesTheIteratesThatDiffer(t *testing.T) {
	runs := snapshotsOf(t, "horizon", "iterate", "iterate", "iterate", "iterate", "bound", "iterate")
	c := Value(runs[5], 0, runs...)
	if len(c.Series) != 4 || !slices.Equal(c.Mesh, runs[5].Scheme.Points) {
		t.Fatalf("%d series, and the mesh %v", len(c.Series), c.Mesh)
	}
	for i, run := range []int{3, 2, 1} {
		faded := c.Series[1+i]
		if faded.Role != fading[i] || faded.Y[0] != runs[run].At([]float64{0}) {
			t.Errorf("series %d has role %v and starts at %v", 1+i, faded.Role, faded.Y[0])
		}
	}
}

func TestNamedStatesGetBars(t *testing.T) {
	s := snapshotsOf(t, "discrete", "iterate 2")[0]
	for _, c := range []chart.Chart{Value(s, 0), Closeup(s, 0), Error(context.Background(), s, 0)} {
		if c.Series[0].Form != chart.Bars || len(c.XNames) != 5 || c.Mesh != nil {
			t.Errorf("%s: form %v across %v", c.Title, c.Series[0].Form, c.XNames)
		}
	}
}

func TestTheCloseupShowsABandTooThinForV(t *testing.T) {
	s := snapshotsOf(t, "horizon", "solve")[0]
	frame, _ := Closeup(s, 0).Frame()
	if width := s.Check.Below + s.Check.Above; width > 1e-3 || width < frame.Y.Size()/8 {
		t.Errorf("a band of %v in a frame of %v", width, frame.Y)
	}
}

func TestTheCloseupShowsTheTrueChangeAndTheBoundsClosingIn(t *testing.T) {
	runs := snapshotsOf(t, "repair", "iterate 20", "iterate")
	before, s, start := runs[0], runs[1], []float64{0}
	c := Closeup(s, 0, before)
	change, earlier := c.Series[0], c.Series[2]
	if change.Y[0] != s.At(start)-before.At(start) ||
		!strings.HasPrefix(change.Caption(), "change ×10") {
		t.Errorf("%s starts at %v", change.Caption(), change.Y[0])
	}
	if earlier.Y[0] != before.Check.Above {
		t.Errorf("the earlier upper bound is at %v, want %v", earlier.Y[0], before.Check.Above)
	}
}

func TestAProofOfTheCostDoesNotVouchForTheBand(t *testing.T) {
	for preset, want := range map[string]string{"repair": "est. bounds", "discrete": "bounds"} {
		s := snapshotsOf(t, preset, "solve; prove")[0]
		if got := Value(s, 0).Bands[0].Name; !s.Check.Guaranteed || got != want {
			t.Errorf("%s: the band is named %q, want %q", preset, got, want)
		}
	}
}

func TestEachSizeHasANameOfItsOwn(t *testing.T) {
	s := snapshotsOf(t, "horizon", "iterate 6")[0]
	plotted := Convergence(s).Series[0]
	if plotted.Name != "half-width" || plotted.Y[len(plotted.Y)-1] != s.Bounds().Margin() {
		t.Errorf("%s ends at %v", plotted.Name, plotted.Y)
	}
	header := History(s).Table.Header
	if !slices.Contains(header, "half-width") || slices.Contains(header, "ε") {
		t.Errorf("the header is %q", header)
	}
}

// planner is a model without a mesh, whose bounds on a cost of 100 halve with each plan.
type planner struct{}

func (planner) Describe() engine.Description {
	return engine.Description{Criterion: engine.Discounted, Meshless: true, Tolerance: 0.01}
}

func (planner) Bellman(engine.Value, float64) engine.Operator { return nil }

func (planner) Policy(context.Context, *engine.Snapshot) model.Policy { return model.Policy{} }

func (planner) Plan(_ context.Context, last *engine.Plan, _ float64) (engine.Plan, error) {
	gap := 4.0
	if last != nil {
		gap = (last.Bounds.Upper - 100) / 2
	}
	bounds := engine.Interval{Lower: 100 - 2*gap, Upper: 100 + gap}
	return engine.Plan{Cost: 100, Bounds: bounds, Confidence: 0.999, Way: "sharing the setup"}, nil
}

func TestAResultWithoutAFunctionShowsItsGapClosing(t *testing.T) {
	run := engine.NewRun(planner{})
	unsolved := run.Snapshot()
	if err := run.Do(context.Background(), "solve"); err != nil {
		t.Fatal(err)
	}
	for _, s := range []*engine.Snapshot{unsolved, run.Snapshot()} {
		charts := []chart.Chart{Value(s, 0), Closeup(s, 0), Convergence(s), Error(t.Context(), s, 0)}
		for _, c := range charts {
			if _, drawable := c.Frame(); !drawable && c.Note == "" {
				t.Errorf("%s is empty, and does not say why", c.Title)
			}
		}
	}
	s := run.Snapshot()
	for iteration, want := range map[float64][2]float64{1: {92, 104}, 4: {99, 100.5}} {
		lower, upper := Value(s, 0).Bands[0].At(iteration)
		if lower != want[0] || upper != want[1] {
			t.Errorf("iteration %v is drawn from %v to %v", iteration, lower, upper)
		}
	}
	header := History(s).Table.Header
	if slices.Contains(header, "mesh") || slices.Contains(header, "δ") {
		t.Errorf("the header is %q", header)
	}
	bounds := Bounds(s)
	table := strings.Join(terminal.Look{}.Table(*bounds.Table, 0), "\n")
	if strings.Contains(table, "∞") || !strings.Contains(bounds.Note, "simulated, 99.9% confidence") {
		t.Errorf("%s\n%s", table, bounds.Note)
	}
}

func TestAPinnedRunIsDrawnOnlyOverItsLike(t *testing.T) {
	s := snapshotsOf(t, "wear", "iterate")[0]
	c := Value(s, 0)
	like, unlike := Overlay(c, c), Overlay(c, costByIteration(s))
	if len(like.Series) != 2 || len(unlike.Series) != 1 {
		t.Errorf("%d series over its like, and %d over another", len(like.Series), len(unlike.Series))
	}
}

func TestAGainIsAPowerOfTenThatBringsACurveNearTheBand(t *testing.T) {
	for _, c := range [][3]float64{{1, 1, 1}, {0, 1, 1}, {1, 0, 1}, {2e-4, 1, 1000}, {70, 1, 0.01}} {
		if got := gainFor(c[0], c[1]); math.Abs(got/c[2]-1) > 1e-12 {
			t.Errorf("a curve of %v in a band of %v gets %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func BenchmarkValue(b *testing.B) {
	for _, preset := range []string{"horizon", "repair", "group", "gearboxes", "wear"} {
		runs := snapshotsOf(b, preset, "iterate", "iterate", "iterate", "solve")
		b.Run(preset, func(b *testing.B) {
			for b.Loop() {
				Value(runs[3], 0, runs[:3]...)
			}
		})
	}
}
