package scene

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/runchart"
	"mdptui/internal/text"
	"mdptui/tui/internal/worker"
)

// The views that other packages ask for by name.
const (
	Cost    = "cost"
	Policy  = "policy"
	Choices = "choices"
)

// View is a way to look at a run.
type View struct {
	Name string
	// Shows says what it shows.
	Shows string
	draw  func(context.Context, Subject) Sheet
}

// Views lists the views of a run, in the order in which v turns to them. To add one, add it here.
func Views() []View {
	return []View{
		{Cost, "the cost to go with its bounds, and how they close", drawCost},
		{Policy, "what to do in each state", alone(policy)},
		{"table", "the iterations", wide(history)},
		{"error", "where the spline misses, and what the last iteration changed", drawError},
		{Choices, "the cost of each action, at a state that ← → move", alone(choices)},
		{"bounds", "every digit of the bounds, and what is known of the model", wide(bounds)},
	}
}

// Sheet is some charts, and how they share the screen.
type Sheet struct {
	Charts []chart.Chart
	// Columns counts the charts in each column. Any that are left over show only
	// when one fills the screen. Nil leaves the layout to the screen.
	Columns []int
	// Wide says that they need the form's room too, in a small window.
	Wide bool
}

// Room is how much a window can show at once.
type Room int

// The sizes of window.
const (
	Small  Room = iota // two charts
	Medium             // three, one above the other
	Large              // two columns of them
)

// RoomOf returns the room in a window of a size.
func RoomOf(width, height int) Room {
	switch {
	case height < 32:
		return Small
	case width < 150:
		return Medium
	}
	return Large
}

// Draw returns the charts of the subject's view. It has none for a view that is not a run's.
func (s Subject) Draw(ctx context.Context) Sheet {
	for _, view := range Views() {
		if view.Name == s.View {
			return view.draw(ctx, s)
		}
	}
	return Sheet{}
}

func alone(draw func(context.Context, Subject) chart.Chart) func(context.Context, Subject) Sheet {
	return func(ctx context.Context, s Subject) Sheet {
		return Sheet{Charts: []chart.Chart{draw(ctx, s)}}
	}
}

func wide(draw func(context.Context, Subject) chart.Chart) func(context.Context, Subject) Sheet {
	return func(ctx context.Context, s Subject) Sheet {
		return Sheet{Charts: []chart.Chart{draw(ctx, s)}, Wide: true}
	}
}

func drawCost(ctx context.Context, s Subject) Sheet {
	value := runchart.Value(s.Snapshot, s.Slice, s.Trail.Snapshots()...)
	if s.overlays() {
		value = runchart.Overlay(value, runchart.Value(s.Pinned, s.Slice))
	}
	if s.Snapshot.Plan != nil { // whose close-up is its convergence
		return Sheet{Charts: append([]chart.Chart{value, policy(ctx, s)}, closeup(s)...)}
	}
	first, near := []chart.Chart{value}, closeup(s)
	convergence := s.withPinned(runchart.Convergence)
	if s.Room == Large {
		return s.twoColumns(ctx, slices.Concat(first, near), convergence)
	}
	rest := []chart.Chart{convergence}
	if s.solvedAtOnce() {
		rest = []chart.Chart{policy(ctx, s), convergence}
	}
	if s.Room == Medium {
		return Sheet{Charts: slices.Concat(first, near, rest), Columns: []int{2 + len(near)}}
	}
	return Sheet{Charts: slices.Concat(first, rest, near), Columns: []int{2}}
}

// twoColumns sets the policy, the convergence and the iterations to the right of some charts.
func (s Subject) twoColumns(ctx context.Context, left []chart.Chart, convergence chart.Chart) Sheet {
	best, table := policy(ctx, s), history(ctx, s)
	if !s.solvedAtOnce() || table.Table == nil {
		return Sheet{Charts: append(left, best, convergence, table), Columns: []int{len(left), 3}}
	}
	table.Table.Growing = false // so that it leaves its room to the policy
	return Sheet{Charts: append(left, best, table, convergence), Columns: []int{len(left), 2}}
}

// solvedAtOnce reports whether the run took too few iterations to have a course to look at.
func (s Subject) solvedAtOnce() bool {
	return s.Snapshot.Converged() && len(s.Snapshot.Iterations) <= 2
}

func drawError(ctx context.Context, s Subject) Sheet {
	miss := s.withPinned(func(run *engine.Snapshot) chart.Chart {
		return runchart.Error(ctx, run, s.Slice)
	})
	return Sheet{Charts: append([]chart.Chart{miss}, closeup(s)...)}
}

func (s Subject) overlays() bool { return s.Pinned != nil && s.Pinned != s.Snapshot }

// withPinned draws the run, and any pinned run over it.
func (s Subject) withPinned(draw func(*engine.Snapshot) chart.Chart) chart.Chart {
	if !s.overlays() {
		return draw(s.Snapshot)
	}
	return runchart.Overlay(draw(s.Snapshot), draw(s.Pinned))
}

// closeup returns the chart of the band and the last change on their own scale,
// or none if a run that has converged has neither.
func closeup(s Subject) []chart.Chart {
	c := runchart.Closeup(s.Snapshot, s.Slice, s.Trail.Snapshots()...)
	if s.Snapshot.Converged() && len(c.Series) == 0 && len(c.Bands) == 0 {
		return nil
	}
	return []chart.Chart{c}
}

func policy(ctx context.Context, s Subject) chart.Chart {
	return s.withPinned(func(run *engine.Snapshot) chart.Chart {
		if !worker.HasAnswer(run) {
			return chart.Chart{Title: "Policy", Note: "No iteration yet. Press s to solve."}
		}
		return model.AnswerOf(run).PolicyChart(ctx, s.Slice)
	})
}

func history(_ context.Context, s Subject) chart.Chart { return runchart.History(s.Snapshot) }

func bounds(_ context.Context, s Subject) chart.Chart { return runchart.Bounds(s.Snapshot) }

func choices(_ context.Context, s Subject) chart.Chart {
	answer := model.AnswerOf(s.Snapshot)
	line, exists := answer.Line(s.Slice)
	if !exists {
		return chart.Chart{Title: "Choices", Note: "This result has no cost by state."}
	}
	x := line.From + s.State*(line.To-line.From)
	if line.Names != nil {
		x = math.Round(x)
	}
	c := answer.Choices(line.State(x))
	c.Note = cmp.Or(c.Note, line.Note)
	if len(line.Names) == 1 { // the only state needs no name
		return c
	}
	where := stateName(line, x)
	if c.Table != nil {
		c.Title += " at " + where
	} else { // a note finds room where a long title would lose its end
		c.Note = strings.TrimSuffix("at "+where+", "+c.Note, ", ")
	}
	return c
}

// stateName names a place on a line. A number follows the name of its coordinate.
func stateName(line model.Line, x float64) string {
	if line.Names == nil {
		return line.Name + " " + text.Grouped(x, 4)
	}
	name := text.Safe(line.Names[int(x)])
	if _, err := text.ParseNumber(name); err == nil {
		return line.Name + " " + name
	}
	return name
}
