package chart

import (
	"cmp"
	"context"
	"math"

	"mdptui/internal/num/parallel"
	"mdptui/internal/text"
)

// Regions is a map that colours a rectangle of states by what is done in each.
type Regions struct {
	// X and Y are the rectangle's sides. One that is empty runs from 0 to Size.
	X, Y  Range
	Size  float64
	Names []string
	// At returns the index of a point's name, or −1 where there is no state. It may be slow,
	// and is called from several goroutines.
	At func(x, y float64) int
	// Control, if set, returns a number that is chosen with the action, or NaN where there is
	// none. It shades each region, and ControlName says what it is.
	Control     func(x, y float64) float64
	ControlName string
	// Raster, if set, holds samples of the map, from which it is drawn without calling At.
	Raster *Raster
}

// Window returns the rectangle.
func (r Regions) Window() Window {
	side := func(given Range) Range {
		switch {
		case !given.Empty():
			return given
		case r.Size > 0:
			return Range{0, r.Size}
		}
		return Range{given.From, given.From + 1}
	}
	return Window{side(r.X), side(r.Y)}
}

// Hue returns the index of a region's colour among so many. Hue 0 is neutral, and suits doing
// nothing, but a map with a control leaves it out, since shades show poorly in it.
func (r Regions) Hue(region, hues int) int {
	if r.Control == nil {
		return region % hues
	}
	return 1 + region%(hues-1)
}

// ControlCaption returns the control's name, safe to show.
func (r Regions) ControlCaption() string { return cmp.Or(text.Safe(r.ControlName), "control") }

// Patch is a sample of a map.
type Patch struct {
	// Region is the index of a name, or −1 for none.
	Region int
	// Tone places the control within its range over the region, from 0 to 1. It is NaN without one.
	Tone float64
}

// Raster is a map that is sampled at the centres of equal tiles.
type Raster struct {
	window        Window
	columns, rows int
	patches       []Patch // row by row, from the bottom
}

// Rasterise samples a window of the map in parallel.
func (r Regions) Rasterise(ctx context.Context, w Window, columns, rows int) (*Raster, error) {
	raster := &Raster{w, columns, rows, make([]Patch, columns*rows)}
	err := parallel.Each(ctx, len(raster.patches), func(i int) {
		x := w.X.At((float64(i%columns) + 0.5) / float64(columns))
		y := w.Y.At((float64(i/columns) + 0.5) / float64(rows))
		raster.patches[i] = Patch{r.regionAt(x, y), r.controlAt(x, y)}
	})
	if err != nil {
		return nil, err
	}
	raster.scaleTones()
	return raster, nil
}

func (r Regions) regionAt(x, y float64) int {
	region := r.At(x, y)
	if region < 0 || region >= len(r.Names) {
		return -1
	}
	return region
}

func (r Regions) controlAt(x, y float64) float64 {
	if r.Control == nil {
		return math.NaN()
	}
	return finiteOrGap(r.Control(x, y))
}

// scaleTones turns each patch's control into its place in the range of its region.
func (r *Raster) scaleTones() {
	ranges := map[int]Range{}
	for _, patch := range r.patches {
		known, seen := ranges[patch.Region]
		if !seen {
			known = nothing
		}
		ranges[patch.Region] = known.with(patch.Tone)
	}
	for i, patch := range r.patches {
		r.patches[i].Tone = finiteOrGap(ranges[patch.Region].Share(patch.Tone))
	}
}

// At returns the sample of the tile that holds a point. Outside the raster it has no region.
func (r *Raster) At(x, y float64) Patch {
	if r == nil || !r.window.X.Contains(x) || !r.window.Y.Contains(y) {
		return Patch{-1, math.NaN()}
	}
	column := min(int(r.window.X.Share(x)*float64(r.columns)), r.columns-1)
	row := min(int(r.window.Y.Share(y)*float64(r.rows)), r.rows-1)
	return r.patches[row*r.columns+column]
}
