package chart

import (
	"context"
	"math"
	"slices"

	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// manyPoints is the most that a series can have and still be drawn within a few milliseconds.
const manyPoints = 2000

// Heavy reports whether the chart should go through Detailed before it is drawn on a screen.
func (c Chart) Heavy() bool {
	long := func(s Series) bool { return len(s.X) > manyPoints }
	return c.Regions != nil && c.Regions.Raster == nil || slices.ContainsFunc(c.Series, long)
}

// Detailed returns the chart as it should be drawn, at its zoom, on a grid of dots: exact
// curves are computed again, long series are thinned, and a map is sampled. It may be slow.
func (c Chart) Detailed(ctx context.Context, columns, rows int) (Chart, error) {
	frame, _ := c.Frame()
	if c.Regions != nil {
		regions := *c.Regions
		var err error
		regions.Raster, err = regions.Rasterise(ctx, frame, columns, rows)
		c.Regions = &regions
		return c, err
	}
	grid := numeric.Even(frame.X.From, frame.X.To, max(columns, 2))
	for i, position := range grid {
		grid[i] = c.Horizontal().Value(position)
	}
	c.Series, c.Bands = slices.Clone(c.Series), slices.Clone(c.Bands)
	continuous := !c.Horizontal().Whole
	for i, s := range c.Series {
		if len(s.X) > manyPoints {
			s = s.thinned(grid)
		}
		if continuous && s.Exact != nil && s.Shape() == Line && len(s.X) > 1 {
			s = s.recomputed(ctx, grid)
		}
		c.Series[i] = s
	}
	for i, b := range c.Bands {
		switch {
		case continuous && b.Exact != nil && len(b.X) > 1:
			c.Bands[i] = b.resampled(ctx, grid)
		case len(b.X) > manyPoints:
			lower, upper := b.Edges()
			c.Bands[i] = b.resampled(ctx, lower.thinned(grid).X, upper.thinned(grid).X)
		}
	}
	return c, ctx.Err()
}

// recomputed adds the points of a grid to an exact series. Its own points stay, since they may
// have been put at its kinks and gaps.
func (s Series) recomputed(ctx context.Context, grid []float64) Series {
	own := s
	s.X = numeric.Merge(own.X[0], own.X[len(own.X)-1], own.X, grid)
	s.Y = make([]float64, len(s.X))
	_ = parallel.Each(ctx, len(s.X), func(i int) { // Detailed reports an ended context
		if known, found := slices.BinarySearch(own.X, s.X[i]); found {
			s.Y[i] = own.Y[known]
		} else {
			s.Y[i] = finiteOrGap(s.Exact(s.X[i]))
		}
	})
	return s
}

// thinned keeps what decides a series' picture between each two places of a grid: the lowest
// point, the highest, the last and a gap. It keeps the series' ends, and the grid's neighbours.
func (s Series) thinned(grid []float64) Series {
	start, _ := slices.BinarySearch(s.X, grid[0])
	kept := []int{0, 1, max(start-1, 0), len(s.X) - 1}
	for _, edge := range grid[1:] {
		end, _ := slices.BinarySearch(s.X, edge)
		if end > start {
			lowest, highest := extremes(s.Y[start:end])
			gap := max(slices.IndexFunc(s.Y[start:end], math.IsNaN), 0)
			kept = append(kept, start+lowest, start+highest, start+gap, end-1)
		}
		start = end
	}
	kept = append(kept, min(start, len(s.X)-1))
	slices.Sort(kept)
	whole := s
	s.X, s.Y = nil, nil
	for _, i := range slices.Compact(kept) {
		s.X, s.Y = append(s.X, whole.X[i]), append(s.Y, whole.Y[i])
	}
	return s
}

// extremes returns the indices of the least and the greatest number, passing over gaps.
func extremes(values []float64) (lowest, highest int) {
	for i, value := range values {
		if value < values[lowest] || math.IsNaN(values[lowest]) {
			lowest = i
		}
		if value > values[highest] || math.IsNaN(values[highest]) {
			highest = i
		}
	}
	return lowest, highest
}

// resampled returns the band at its two ends, and at the places of some lists between them.
func (b Band) resampled(ctx context.Context, places ...[]float64) Band {
	own := b
	b.X = numeric.Merge(own.X[0], own.X[len(own.X)-1], places...)
	b.Lower, b.Upper = make([]float64, len(b.X)), make([]float64, len(b.X))
	_ = parallel.Each(ctx, len(b.X), func(i int) { // Detailed reports an ended context
		b.Lower[i], b.Upper[i] = own.At(b.X[i])
	})
	return b
}
