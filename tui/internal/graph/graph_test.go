package graph

import (
	"math"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/chart/charttest"
	"mdptui/internal/render/terminal"
)

func TestTheCursorStepsThroughRoundValuesAndStopsAtTheEnds(t *testing.T) {
	u := show(t, charttest.Value(1))
	u.send(CursorRight)
	u.reads("age 0 years: V 50, bounds 49 to 52")
	u.send(CursorRight, CursorRight, FineRight)
	u.reads("age 1.1 years")
	u.sees("age 1.1 years")
	u.repeat(30, CursorRight)
	u.reads("age 10 years")
	u.send(HideCursor)
	u.reads("")
}

func TestTheCursorStepsFromStateToState(t *testing.T) {
	u := show(t, charttest.Bars())
	u.send(CursorRight, FineRight)
	u.reads("noisy: V 310")
	u.repeat(9, CursorRight)
	u.reads("a state with a long name: V 450")
}

func TestZoomAndPanStayWithinTheChart(t *testing.T) {
	u := show(t, charttest.Value(1))
	u.send(ZoomIn)
	u.frames(2.5, 7.5)
	if u.Note() != "zoom ×2" {
		t.Errorf("the note is %q", u.Note())
	}
	u.repeat(5, PanRight)
	u.frames(5, 10)
	u.send(CursorRight, CursorLeft) // it enters at 5, and takes the window along
	u.frames(3.75, 8.75)
	u.reads("age 4.8 years")
	u.repeat(100, ZoomIn)
	if u.Why(ZoomIn) == "" || !u.plot.Frame().X.Contains(4.8) {
		t.Errorf("it shows %v", u.plot.Frame())
	}
	u.repeat(100, ZoomOut)
	u.frames(0, 10)
	if u.Zoomed() || u.Why(PanLeft) == "" {
		t.Error("it is still zoomed")
	}
}

func TestAZoomComputesTrueDetailInItsCommand(t *testing.T) {
	var calls atomic.Int64
	spike := func(x float64) float64 {
		calls.Add(1)
		return 700 * math.Exp(-1e6*(x-0.55)*(x-0.55))
	}
	curve := chart.Curve("f", chart.Main, numeric.Even(0, 1, 11), spike)
	u := show(t, chart.Chart{Series: []chart.Series{curve}})
	before := calls.Load()
	var cmd tea.Cmd
	for range 2 {
		u.Model, cmd = u.Update(ZoomIn)
	}
	if calls.Load() != before {
		t.Error("Update computed the curve itself")
	}
	u.run(cmd)
	u.sees("600┤")
}

func TestDetailThatIsOutdatedOrAnothersIsIgnored(t *testing.T) {
	u, other := show(t, charttest.Value(1)), show(t, charttest.Survival())
	var cmd tea.Cmd
	u.Model, cmd = u.Update(ZoomIn)
	late, othersView := cmd(), other.View()
	u.send(ResetView, late)
	u.frames(0, 10)
	if other.send(late); other.View() != othersView {
		t.Error("another widget took the detail")
	}
}

func TestAStreamOfChartsKeepsTheZoomAndStillShows(t *testing.T) {
	u := show(t, charttest.Value(1))
	u.send(ZoomIn, CursorRight)
	first := u.SetChart(charttest.Value(2))
	u.SetChart(charttest.Value(3))
	last := u.SetChart(charttest.Value(4))
	u.run(first)
	u.reads("age 2.5 years: V 58.365")
	if lower, _ := u.shown.Bands[0].At(0); lower != 48 {
		t.Errorf("the first of the stream was not shown: its band starts at %v", lower)
	}
	u.run(last)
	u.frames(2.5, 7.5)
	u.sees("bounds 54.365")

	u.run(u.SetChart(charttest.Survival()))
	if u.cursor != nil || u.Zoomed() {
		t.Error("another picture kept the zoom or the cursor")
	}
}

func TestTheMousePointsZoomsAndDrags(t *testing.T) {
	u := show(t, charttest.Value(1)) // the axis runs from column 3 to 63
	u.send(hover(33, 5))
	u.reads("age 5 years")
	u.send(hover(1, 5))
	u.reads("")
	u.send(press(tea.MouseButtonLeft, 15, 5), hover(-1, -1))
	u.reads("age 2 years")

	u.repeat(2, press(tea.MouseButtonWheelUp, 63, 5))
	u.frames(5, 10)
	columns, _ := u.plot.Cells()
	u.send(press(tea.MouseButtonLeft, 20, 5), mouse(tea.MouseActionMotion, tea.MouseButtonLeft, 30, 5))
	moved := 5 * 10 / float64(columns-1)
	u.frames(5-moved, 10-moved)
	u.repeat(3, press(tea.MouseButtonWheelDown, 30, 5))
	u.frames(0, 10)
}

func TestAMapZoomsAndReadsInBothCoordinates(t *testing.T) {
	u := show(t, charttest.Map())
	u.sees("▒▒▒")
	u.send(CursorUp, CursorDown, CursorLeft)
	u.reads("wear 0.2 mm, hours run 2,800: run, delay 1.933")
	u.send(ZoomIn)
	if frame := u.plot.Frame(); frame.X.Size() != 1.25 || frame.Y.Size() != 2000 {
		t.Errorf("it shows %v", frame)
	}
}

// manyStates returns bars whose height is their state's number.
func manyStates(count int) chart.Chart {
	bars := chart.Series{Name: "V", Form: chart.Bars, X: numeric.Even(0, float64(count-1), count)}
	c := chart.Chart{WholeX: true}
	for i := range count {
		bars.X[i] = float64(i)
		c.XNames = append(c.XNames, "s"+strconv.Itoa(i))
	}
	bars.Y = bars.X
	c.Series = []chart.Series{bars}
	return c
}

func TestManyStatesAreThinnedButEachCanBeRead(t *testing.T) {
	u := show(t, manyStates(50_001))
	u.sees("s20000")
	if kept := len(u.shown.Series[0].X); kept > 1000 {
		t.Errorf("%d bars are drawn", kept)
	}
	u.repeat(20, ZoomIn)
	u.send(CursorRight, CursorRight)
	u.reads("s25000: V 25,000")
}

func TestTheStyleSwitches(t *testing.T) {
	u := show(t, charttest.Value(1))
	u.SetStyle(terminal.Lines)
	u.sees("╭──")
	if strings.ContainsAny(u.View(), "⠤⣀⠒⠉") {
		t.Errorf("braille is left in\n%s", u.View())
	}
}

func TestATableScrollsToItsNote(t *testing.T) {
	u := show(t, charttest.Table(30))
	u.sees("rows 1 to 14 of 30")
	u.send(press(tea.MouseButtonWheelDown, 5, 5))
	u.sees("rows 4 to 17 of 30")
	u.repeat(5, PageDown)
	u.sees("times itself")
	u.send(PageUp)
	u.sees("rows 6 to 19 of 30")
}

func TestAGrowingTableShowsItsEnd(t *testing.T) {
	growing := func(rows int) chart.Chart {
		c := charttest.Table(rows)
		c.Table.Growing, c.Note = true, ""
		return c
	}
	u := show(t, growing(3))
	if u.Why(PageDown) == "" {
		t.Error("three rows scroll")
	}
	u.run(u.SetChart(growing(2000)))
	u.sees("rows 1,987 to 2,000 of 2,000")
}

func TestNoInputBreaksTheSize(t *testing.T) {
	inputs := []tea.Msg{hover(30, 2), press(tea.MouseButtonWheelUp, 20, 2), ZoomIn, ZoomIn}
	for action := CursorLeft; action <= PageDown; action++ {
		inputs = append(inputs, action)
	}
	for i, c := range append(charttest.Gallery(), charttest.Awkward()...) {
		u := show(t, c)
		for _, size := range [][2]int{{40, 6}, {3, 1}} {
			u.run(u.SetSize(size[0], size[1]))
			for _, input := range inputs {
				u.send(input)
				lines := strings.Split(u.View(), "\n")
				if len(lines) != size[1] || ansi.StringWidth(lines[0]) != size[0] {
					t.Fatalf("chart %d at %v after %v:\n%s", i, size, input, u.View())
				}
			}
		}
	}
}
