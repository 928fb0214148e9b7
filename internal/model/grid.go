package model

import (
	"strconv"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Gridded is a Model that chooses the states of its exported table, in place of those along its Line.
type Gridded interface {
	Grid(s *engine.Snapshot) Grid
}

// Grid is the states at which to tabulate a result.
type Grid struct {
	// Header names the cells of a state.
	Header []string
	States [][]float64
	// Cells writes a state. Nil writes each of its coordinates as a number.
	Cells func(state []float64) []string
}

// tableDigits is more than a spreadsheet shows, and few enough that 0.3 is not 0.30000000000000004.
const tableDigits = 10

// TableNumber writes a coordinate or a figure for an exported table.
func TableNumber(x float64) string { return text.Number(x, tableDigits) }

// Write returns the cells of a state.
func (g Grid) Write(state []float64) []string {
	if g.Cells != nil {
		return g.Cells(state)
	}
	cells := make([]string, len(state))
	for i, x := range state {
		cells[i] = TableNumber(x)
	}
	return cells
}

// Grid returns the states at which to tabulate the result. There are none if it has no Line.
func (a Answer) Grid() (grid Grid, exists bool) {
	const linePoints = 201
	line, exists := a.Line(0)
	if !exists {
		return Grid{}, false
	}
	if gridded, ok := a.Model.(Gridded); ok {
		return gridded.Grid(a.Snapshot), true
	}
	if dimension := a.Snapshot.Description.Dimension; dimension > 1 {
		return sortedGrid(line, dimension), true
	}
	grid.Header = []string{line.Name}
	for _, x := range line.Points(linePoints) {
		grid.States = append(grid.States, line.State(x))
	}
	if line.Names != nil {
		grid.Cells = func(state []float64) []string { return []string{line.Names[int(state[0])]} }
	}
	return grid, true
}

// sortedGrid covers several like coordinates, sorted from the largest, to a little past the end of a line.
func sortedGrid(line Line, dimension int) Grid {
	const (
		mostPoints = 41
		mostCells  = 8000 // of coordinates, which keeps an export within seconds
		margin     = 1.25
	)
	var mesh approx.Scheme
	for points := mostPoints; mesh.Points == nil || mesh.Size(dimension) > mostCells/dimension; points-- {
		mesh.Points = numeric.Even(0, margin*line.To, points)
	}
	grid := Grid{States: mesh.Nodes(dimension)}
	for i := range dimension {
		grid.Header = append(grid.Header, line.Name+strconv.Itoa(i+1))
	}
	return grid
}
