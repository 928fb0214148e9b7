package image

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
)

// level draws the part of a map whose region is at least its own, so that the
// levels stack without seams. The part is a union of thin strips with exact ends.
type level struct {
	chart.Regions
	index int
}

func addRegions(p *plot.Plot, r chart.Regions) {
	exact, known := r.At, map[[2]float64]int{}
	r.At = func(x, y float64) int { // every level scans the same points
		region, found := known[[2]float64{x, y}]
		if !found {
			region = exact(x, y)
			known[[2]float64{x, y}] = region
		}
		return region
	}
	for i, name := range r.Names {
		p.Add(level{r, i})
		p.Legend.Add(name, level{r, i})
	}
}

func (l level) colour() color.Color {
	depth := float64(l.index) / float64(len(l.Names)-1)
	return color.RGBA{uint8(242 - 234*depth), uint8(246 - 165*depth), uint8(250 - 94*depth), 255}
}

func (l level) Plot(area draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&area)
	const rows, columns = 300, 60
	var path vg.Path
	for row := range rows {
		low, high := l.Size*float64(row)/rows, l.Size*float64(row+1)/rows
		inside := func(x float64) bool { return l.index == 0 || l.At(x, (low+high)/2) >= l.index }
		strip := func(from, to float64) {
			path = append(path, vg.Rectangle{Min: vg.Point{X: toX(from), Y: toY(low)}, Max: vg.Point{X: toX(to), Y: min(toY(high)+0.3, area.Max.Y)}}.Path()...)
		}
		start, was := 0.0, inside(0)
		xs := numeric.Even(0, l.Size, columns)
		for i := 1; i < columns; i++ {
			if inside(xs[i]) == was {
				continue
			}
			edge := xs[i]
			for step := (xs[i] - xs[i-1]) / 2; step > l.Size/4000; step /= 2 {
				if inside(edge-step) != was {
					edge -= step
				}
			}
			if was {
				strip(start, edge)
			}
			start, was = edge, !was
		}
		if was {
			strip(start, l.Size)
		}
	}
	area.SetColor(l.colour())
	area.Fill(path)
}

func (l level) Thumbnail(area *draw.Canvas) {
	area.SetColor(l.colour())
	area.Fill(area.Path())
}
