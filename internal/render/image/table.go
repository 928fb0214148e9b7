package image

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/render/chart"
)

const maxTableRows = 40

func heightOf(c chart.Chart) vg.Length {
	if c.Table == nil {
		return panelHeight
	}
	return margin + lineHeight*vg.Length(min(len(c.Table.Rows), maxTableRows+1)+3)
}

func drawTable(area draw.Canvas, c chart.Chart) {
	area.FillText(lettering(11, draw.XCenter), vg.Point{X: area.Center().X, Y: area.Max.Y}, titleOf(c))
	rows := slices.Concat([][]string{c.Table.Header}, c.Table.Rows[:min(len(c.Table.Rows), maxTableRows)])
	style, length := lettering(9, draw.XLeft), 140/len(c.Table.Header)
	starts := make([]vg.Length, len(c.Table.Header)+1)
	for column := range c.Table.Header {
		for _, row := range rows {
			starts[column+1] = max(starts[column+1], starts[column]+style.Width(printable(row[column], length))+12)
		}
	}
	left, top := area.Center().X-starts[len(starts)-1]/2, area.Max.Y-1.5*lineHeight
	for i, row := range rows {
		for column := range c.Table.Header {
			area.FillText(style, vg.Point{X: left + starts[column], Y: top - lineHeight*vg.Length(i)}, printable(row[column], length))
		}
	}
	area.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.5}, left, top-lineHeight+2, left+starts[len(starts)-1]-12, top-lineHeight+2)
	if more := len(c.Table.Rows) - maxTableRows; more > 0 {
		area.FillText(style, vg.Point{X: left, Y: top - lineHeight*(maxTableRows+1)}, fmt.Sprintf("and %d more rows", more))
	}
}
