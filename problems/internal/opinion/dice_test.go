package opinion_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
)

// dice draws the parts of one model.
type dice struct {
	*rand.Rand
	// number is the model's place in the search. It picks the laws, so that all come in turn.
	number int
}

func newDice(seed uint64, number int) dice {
	return dice{rand.New(rand.NewPCG(seed, uint64(number))), number}
}

func oneOf[Item any](d dice, items ...Item) Item { return items[d.IntN(len(items))] }

func (d dice) chance(p float64) bool { return d.Float64() < p }

// between draws a number of three digits, evenly on a logarithmic scale.
func (d dice) between(low, high float64) float64 {
	return rounded(low*math.Pow(high/low, d.Float64()), 3)
}

// orZero returns 0 with some chance, and otherwise x.
func (d dice) orZero(chance, x float64) float64 {
	if d.chance(chance) {
		return 0
	}
	return x
}

// rounded returns the number that a user would get by typing x to so many digits.
func rounded(x float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return short
}

// axis is the variable of a formula.
type axis struct {
	name string
	span float64 // a typical value
}

// ticksPerSpan divides an axis into round numbers. Jumps fall on them,
// so that sums of ages or of wears tie, as they do in the models of users.
const ticksPerSpan = 10

func (a axis) tick(count int) float64 { return rounded(a.span*float64(count)/ticksPerSpan, 9) }

// moment draws a round value, up to about twice the typical one.
func (d dice) moment(a axis) float64 { return a.tick(1 + d.IntN(2*ticksPerSpan-1)) }

// curve is a formula, as text for the product and as a function for the grid.
type curve struct {
	text string
	at   func(x float64) float64
	// marks are where a grid needs points: at jumps and kinks, and across spikes.
	marks []float64
}

func constant(level float64) curve {
	return curve{text: fmt.Sprint(level), at: func(float64) float64 { return level }}
}

// curve draws a positive formula of about some size.
func (d dice) curve(a axis, size float64) curve {
	if d.chance(0.25) {
		return constant(size)
	}
	c := d.form(a)
	return curve{
		text:  fmt.Sprintf("%v*(%s)", size, c.text),
		at:    func(x float64) float64 { return size * c.at(x) },
		marks: c.marks,
	}
}

// cost is curve, or now and then 0.
func (d dice) cost(a axis, size float64) curve {
	if d.chance(0.2) {
		return constant(0)
	}
	return d.curve(a, size)
}

// form draws a positive formula of about size 1.
func (d dice) form(a axis) curve {
	at, height := d.moment(a), d.between(0.5, 8)
	write := func(format string) string { return fmt.Sprintf(format, a.name, at, height) }
	switch d.IntN(10) {
	case 0:
		return curve{write("0.2 + %[1]s/%[2]v"), func(x float64) float64 { return 0.2 + x/at }, nil}
	case 1:
		square := func(x float64) float64 { return 0.5 + x*x/(at*at) }
		return curve{write("0.5 + (%[1]s/%[2]v)^2"), square, nil}
	case 2:
		fading := func(x float64) float64 { return 0.3 + height*math.Exp(-x/at) }
		return curve{write("0.3 + %[3]v*exp(-%[1]s/%[2]v)"), fading, nil}
	case 3:
		up := func(x float64) float64 { return 1 + height*indicator(x > at) }
		return curve{write("1 + %[3]v*(%[1]s > %[2]v)"), up, []float64{at}}
	case 4:
		up := func(x float64) float64 { return 1 + height*indicator(x >= at) }
		return curve{write("1 + %[3]v*(%[1]s >= %[2]v)"), up, []float64{at}}
	case 5:
		down := func(x float64) float64 { return 0.5 + height*indicator(x < at) }
		return curve{write("0.5 + %[3]v*(%[1]s < %[2]v)"), down, []float64{at}}
	case 6:
		capped := func(x float64) float64 { return 0.1 + height*min(x/at, 1) }
		return curve{write("0.1 + %[3]v*min(%[1]s/%[2]v, 1)"), capped, []float64{at}}
	}
	b := d.bump(a, a.span*d.between(0.05, 2))
	return curve{"1 + " + b.text, func(x float64) float64 { return 1 + b.at(x) }, b.marks}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func gauss(z float64) float64 { return math.Exp(-z * z) }

// bump is a window or a smooth spike.
type bump struct {
	curve
	integral func(x float64) float64 // from 0
}

// bump draws one that has about some area. It may be narrower than any plain search would see.
func (d dice) bump(a axis, area float64) bump {
	centre := d.moment(a)
	width := rounded(a.span*oneOf(d, 0.00037, 0.0037, 0.017), 3) // its edges are never round
	height := rounded(area/(2*width), 3)
	write := func(format string) string { return fmt.Sprintf(format, a.name, centre, width, height) }
	if d.chance(0.4) {
		spike := func(x float64) float64 { return height * gauss((x-centre)/width) }
		integral := func(x float64) float64 {
			return height * width * math.Sqrt(math.Pi) / 2 * math.Erfc((centre-x)/width)
		}
		marks := evenly(centre-5*width, centre+5*width, 30)
		return bump{curve{write("%[4]v*exp(-((%[1]s - %[2]v)/%[3]v)^2)"), spike, marks}, integral}
	}
	text := write(oneOf(d,
		"%[4]v*(abs(%[1]s - %[2]v) < %[3]v)",
		"%[4]v*((%[1]s - %[2]v)^2 < %[3]v^2)",
		"%[4]v*(%[1]s > %[2]v - %[3]v)*(%[1]s < %[2]v + %[3]v)"))
	window := func(x float64) float64 { return height * indicator(math.Abs(x-centre) < width) }
	integral := func(x float64) float64 { return height * min(max(x-centre+width, 0), 2*width) }
	return bump{curve{text, window, evenly(centre-width, centre+width, 4)}, integral}
}

// evenly returns the ends of so many equal steps between two numbers.
func evenly(from, to float64, steps int) []float64 {
	points := make([]float64, steps+1)
	for i := range points {
		points[i] = from + (to-from)*float64(i)/float64(steps)
	}
	return points
}

// gridOf merges points between two ends, and cuts each step into so many.
func gridOf(from, to float64, fineness int, lists ...[]float64) []float64 {
	const distinct = 1e-12
	points := slices.Concat(lists...)
	points = slices.DeleteFunc(points, func(x float64) bool { return x <= from || x >= to })
	slices.Sort(points)
	grid := []float64{from}
	for _, x := range append(points, to) {
		last := grid[len(grid)-1]
		if x-last > distinct*x {
			grid = append(grid, evenly(last, x, fineness)[1:]...)
		}
	}
	return grid
}
