package terminal

import (
	"slices"
	"strings"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

const (
	meshGlyph      = "•"
	denseMeshGlyph = "●" // several mesh points in one column
)

// drawFoot draws the horizontal axis: its line if there is room, the mesh, the ticks and its name.
func (p *Plot) drawFoot() {
	indent := strings.Repeat(" ", p.indent()-1)
	labels := p.look.newCanvas(p.area.width+1, 1) // it starts under the vertical axis
	name := text.Safe(p.chart.XLabel)
	var below []string
	switch {
	case p.nameHasOwnRow():
		name = p.look.Cut(name+" →", p.width)
		below = []string{strings.Repeat(" ", p.width-p.look.Width(name)) + p.look.Paint(Quiet, name)}
	case p.needsName() && !p.nameInArea(name):
		name = p.look.Cut(name, p.area.width/2)
		labels.write(labels.width-p.look.Width(name), 0, name, Quiet)
	}
	columns := p.writeTicks(labels)
	if p.height >= heightForAxisLine {
		p.foot = []string{indent + p.axisLine(columns)}
	} else {
		p.meshInArea()
	}
	p.foot = append(append(p.foot, indent+labels.line(0)), below...)
}

// nameHasOwnRow reports whether the axis's name goes under its ticks. A map has no other room.
func (p *Plot) nameHasOwnRow() bool {
	return p.needsName() && (p.chart.Regions != nil || p.height >= heightForAxisName)
}

// needsName reports whether the axis has a name to show. Ticks that are words explain themselves.
func (p *Plot) needsName() bool {
	isWord := func(name string) bool { return !IsNumber(name) }
	return p.chart.XLabel != "" && !slices.ContainsFunc(p.chart.XNames, isWord)
}

// nameInArea writes the axis's name in the area's bottom right corner, if that is free, so
// that it takes no tick's place.
func (p *Plot) nameInArea(name string) (written bool) {
	name += " →"
	width := p.look.Width(name)
	meshIsThere := len(p.chart.Mesh) > 0 && p.height < heightForAxisLine
	if meshIsThere || !p.area.free(p.area.width-width, 0, width) {
		return false
	}
	p.area.write(p.area.width-width, 0, name, Quiet)
	return true
}

// writeTicks writes each tick's label that has room, and returns the columns of all ticks.
// Names are cut to an even share of the width, if they do not all fit whole.
func (p *Plot) writeTicks(labels *canvas) (columns []int) {
	ticks := p.horizontalTicks()
	if p.chart.XNames != nil && p.writeLabels(labels.clone(), ticks) < len(ticks) {
		for i, tick := range ticks {
			ticks[i].Label = p.look.Cut(tick.Label, p.area.width/len(ticks)-1)
		}
	}
	p.writeLabels(labels, ticks)
	for _, tick := range ticks {
		columns = append(columns, p.column(tick.At))
	}
	return columns
}

// writeLabels centres each label that has room under its tick, and returns how many had.
func (p *Plot) writeLabels(labels *canvas, ticks []chart.Tick) (written int) {
	for _, tick := range ticks {
		width := p.look.Width(tick.Label)
		start := min(max(1+p.column(tick.At)-(width-1)/2, 0), labels.width-width)
		if labels.free(start, 0, width) {
			labels.write(start, 0, tick.Label, Quiet)
			written++
		}
	}
	return written
}

// horizontalTicks returns as many ticks as leave their labels apart.
func (p *Plot) horizontalTicks() []chart.Tick {
	const gap, leastPitch, shortestName = 2, 7, 4
	axis := p.chart.Horizontal()
	if axis.Names != nil && p.frame.X.Size()*(shortestName+1) <= float64(p.area.width) {
		return axis.Multiples(p.frame.X, 1) // every name, even if it must be cut
	}
	for parts := p.area.width / (leastPitch + p.area.width/50); ; parts-- {
		ticks, widest := axis.Ticks(p.frame.X, parts), 0
		for _, tick := range ticks {
			widest = max(widest, p.look.Width(tick.Label))
		}
		if parts <= 1 || (widest+gap)*len(ticks) <= p.area.width+gap {
			return ticks
		}
	}
}

func (p *Plot) axisLine(tickColumns []int) string {
	line := p.look.newCanvas(p.area.width+1, 1)
	rule := line.brush(Faint, guideLayer)
	line.set(0, 0, "└", rule)
	for column := range p.area.width {
		line.set(1+column, 0, "─", rule)
	}
	for _, column := range tickColumns {
		line.set(1+column, 0, "┬", rule)
	}
	const several = 3
	counts := make([]int, p.area.width)
	for _, x := range p.meshInFrame() {
		counts[p.column(x)]++
	}
	for column, count := range counts {
		switch {
		case count >= several:
			line.set(1+column, 0, denseMeshGlyph, line.brush(Second, symbolLayer))
		case count > 0:
			line.set(1+column, 0, meshGlyph, line.brush(Second, symbolLayer))
		}
	}
	return line.line(0)
}

// meshInArea draws the mesh along the bottom of the area, behind the curves.
func (p *Plot) meshInArea() {
	for _, x := range p.meshInFrame() {
		if p.style == Braille {
			p.area.dot(nearest(p.dotX(x)), 0, p.area.brush(Second, meshLayer))
		} else {
			p.area.set(p.column(x), 0, meshGlyph, p.area.brush(Second, meshLayer))
		}
	}
}

func (p *Plot) meshInFrame() (positions []float64) {
	axis := p.chart.Horizontal()
	for _, value := range p.chart.Mesh {
		x := axis.Position(value)
		if p.frame.X.Contains(x) {
			positions = append(positions, x)
		}
	}
	return positions
}
