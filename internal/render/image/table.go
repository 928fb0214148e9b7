package image

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
)

const (
	mostTableRows = 40
	columnGap     = 12
)

func tableHeight(c chart.Chart) vg.Length {
	const titleAndHeader = 3 // lines, with the room around them
	rows := min(len(c.Table.Rows), mostTableRows+1)
	return margin + lineHeight*vg.Length(titleAndHeader+rows+len(noteLines(c)))
}

// drawTable draws a table at the top of an area, and takes its room from the area.
func drawTable(area *draw.Canvas, table chart.Table) {
	rows, leftOut := shownRows(table)
	style := lettering(smallSize, color.Black, draw.XLeft)
	edges := []vg.Length{0} // of the columns, each with its gap
	for column := range table.Header {
		widest := vg.Length(0)
		for _, row := range rows {
			widest = max(widest, style.Width(row[column]))
		}
		edges = append(edges, edges[column]+widest+columnGap)
	}
	width := edges[len(edges)-1] - columnGap
	left, top := area.Center().X-width/2, area.Max.Y-lineHeight/2
	for column := range table.Header {
		x := left + edges[column]
		style.XAlign = draw.XLeft
		hasWords := func(row []string) bool { return !terminal.IsNumber(row[column]) }
		if !slices.ContainsFunc(rows[1:], hasWords) {
			x, style.XAlign = left+edges[column+1]-columnGap, draw.XRight
		}
		for i, row := range rows {
			area.FillText(style, vg.Point{X: x, Y: top - lineHeight*vg.Length(i)}, row[column])
		}
	}
	rule := top - lineHeight + 2
	area.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.5}, left, rule, left+width, rule)
	area.Max.Y = top - lineHeight*vg.Length(len(rows))
	if leftOut != "" {
		writeCentred(area, smallSize, grey, leftOut)
	}
}

// shownRows returns the header and the rows that matter most, ready to print, and words for any
// that are left out.
func shownRows(table chart.Table) (rows [][]string, leftOut string) {
	const lettersAcross = 140
	kept := table.Rows
	more := len(kept) - mostTableRows
	switch {
	case more > 0 && table.Growing:
		kept, leftOut = kept[more:], fmt.Sprintf("after %d earlier rows", more)
	case more > 0:
		kept, leftOut = kept[:mostTableRows], fmt.Sprintf("and %d more rows", more)
	}
	for _, row := range slices.Concat([][]string{table.Header}, kept) {
		cells := make([]string, len(table.Header))
		for i := range cells {
			cells[i] = row[i]
			if !terminal.IsNumber(row[i]) { // a number cut short would mislead
				cells[i] = printable(row[i], lettersAcross/len(cells))
			}
		}
		rows = append(rows, cells)
	}
	return rows, leftOut
}
