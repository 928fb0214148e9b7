package sweep

import (
	"context"
	"math"
	"slices"
	"strings"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
)

// Header names the columns of the sweep's CSV.
func (s *Sweep) Header() ([]string, error) {
	var header []string
	for _, axis := range s.Axes {
		header = append(header, axis.Key)
	}
	// Every model of a kind has the same figures, and its preset is sure to build.
	doc, err := loader.StartPreset(s.Spec.Kind.Name)
	if err != nil {
		return nil, err
	}
	header = append(header, "cost", "lower", "upper")
	for _, f := range doc.Model.Policy(context.Background(), doc.Run.Snapshot()).Figures {
		header = append(header, f.Key)
	}
	return append(header, "status"), nil
}

// Row returns the point's cells, under a header of the given width.
func (p Point) Row(width int) []string {
	var cells []string
	for _, x := range p.Values {
		cells = append(cells, text.Exact(x))
	}
	if p.Figures != nil {
		cells = append(cells, text.NumberCell(p.Cost), text.NumberCell(p.Bounds.Lower), text.NumberCell(p.Bounds.Upper))
		for _, f := range p.Figures {
			cells = append(cells, text.Cell(f.Text(func(x float64) string { return text.Number(x, 8) })))
		}
	}
	row := make([]string, width)
	copy(row, cells)
	switch row[width-1] = "ok"; {
	case p.Figures == nil:
		row[width-1] = text.Cell("error: " + p.Err.Error())
	case p.Err != nil:
		row[width-1] = text.Cell(p.Err.Error())
	}
	return row
}

// Charts draw the cost and the policy against the key of a sweep with one axis.
func (s *Sweep) Charts(points []Point) []chart.Chart {
	key := s.Axes[0].Key
	points = slices.Clone(points)
	slices.SortStableFunc(points, func(a, b Point) int { return int(math.Copysign(1, a.Values[0]-b.Values[0])) })
	series := func(name string, role chart.Role, y func(Point) float64) chart.Series {
		result := chart.Series{Name: name, Role: role}
		for _, p := range points {
			value := math.NaN()
			if p.Err == nil && numeric.Finite(y(p)) {
				value = y(p)
			}
			result.X, result.Y = append(result.X, p.Values[0]), append(result.Y, value)
		}
		return result
	}
	cost := chart.Chart{Title: "Cost by " + key, XLabel: key, YLabel: "cost", Series: []chart.Series{series("cost", chart.Main, func(p Point) float64 { return p.Cost })}}
	policy := chart.Chart{Title: "Policy by " + key, XLabel: key, YLabel: "policy"}
	changes := &chart.Table{Header: []string{"from", "policy"}}
	failed := 0
	for _, p := range points {
		if p.Err != nil {
			failed++
			continue
		}
		for i, f := range p.Figures {
			if name := strings.ReplaceAll(f.Key, "_", " "); f.IsNumber() && !slices.ContainsFunc(policy.Series, func(s chart.Series) bool { return s.Name == name }) {
				policy.Series = append(policy.Series, series(name, chart.Role(len(policy.Series)), func(p Point) float64 { return p.Figures[i].Number }))
			}
			if f.IsNumber() && !numeric.Finite(f.Number) {
				policy.Note = "a gap means never"
			}
		}
		if words := text.Safe(p.Figures[0].Text(text.Exact)); len(changes.Rows) == 0 || changes.Rows[len(changes.Rows)-1][1] != words {
			changes.Rows = append(changes.Rows, []string{text.Number(p.Values[0], 4), words})
		}
	}
	if failed > 0 {
		cost.Note = text.Count(failed, "point") + " failed"
	}
	if len(policy.Series) == 1 {
		policy.YLabel = policy.Series[0].Name
		policy.Title = strings.ToUpper(policy.YLabel[:1]) + policy.YLabel[1:] + " by " + key
	} else if policy.Series == nil {
		policy.Table = changes
	}
	return []chart.Chart{cost, policy}
}
