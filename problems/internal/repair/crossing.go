package repair

import (
	"math"

	"mdptui/internal/num/numeric"
)

const (
	// maxSteps is the most tries that a crossing spends on meeting its tolerance. After
	// them it hurries to its end, by hurriedShare of the age a step, and the check judges.
	maxSteps     = 3000
	hurriedShare = 50
	// shortestStep, relative to the age, is the last that rounding leaves room for.
	shortestStep = 1e-12
)

// crossing carries a path down over a stretch of ages on which the model is
// smooth. It checks each step against two of half its length.
type crossing struct {
	*path
	from, to   float64
	mayReplace bool // a working unit costs enough here for its replacement to be considered
	tol        float64
}

// trial is a step from one node, by way of another halfway, to a younger age.
type trial struct {
	start, middle node
	age           float64
	end           point
	miss          float64 // the error over what is allowed
}

func (c *crossing) run() {
	if c.front.h >= c.replacement && !c.mayReplace {
		c.kinks = append(c.kinks, c.to)
	}
	age, width := c.to, c.to
	for steps := 0; age > c.from && !math.IsNaN(c.front.h); steps++ {
		if c.mayReplace && c.front.h >= c.replacement {
			c.nodes = append(c.nodes, node{age, c.replacement, c.from, true})
			c.front = point{h: c.replacement}
			return
		}
		t := c.try(age, min(width, c.longestStep(age)))
		mayShorten := age-t.age > shortestStep*age && steps < maxSteps
		if mayShorten && !(t.miss <= 1) {
			width = t.nextWidth()
			continue
		}
		bend, found := c.bendWithin(&t)
		if mayShorten && found {
			width = age - bend
			continue
		}
		c.accept(&t)
		age, width = t.age, t.nextWidth()
		if steps >= maxSteps {
			width = max(age, c.newborn()) / hurriedShare
		} else if !(width > shortestStep*age) {
			width = shortestStep * age
		}
	}
}

// longestStep keeps a step from passing over anything on the scale of the age, or of a life.
func (c *crossing) longestStep(age float64) float64 {
	const fewLives = 4
	life := c.life.Scale
	byAge := max(age/2, c.newborn())
	byLife := max(life/fewLives, age-fewLives*life)
	if c.youngest > 0 { // the hazard is infinite at age 0, which must be neared by shares
		return min(byAge, byLife, 0.9*age)
	}
	return min(byAge, byLife)
}

// newborn is the age under which steps need shrink no further on their way to 0.
func (c *crossing) newborn() float64 { return 1e-3 * min(c.life.Scale, c.to) }

func (c *crossing) try(age, width float64) trial {
	t := trial{start: node{age, c.front.h, c.from, false}, age: max(age-width, c.from)}
	mid := (age + t.age) / 2
	half := c.step(t.start, c.front.time, mid)
	t.middle = node{mid, half.h, c.from, false}
	t.end = c.step(t.middle, half.time, t.age)
	whole := c.step(t.start, 0, t.age)
	t.miss = math.Abs(t.end.h-whole.h) / c.allowed(&t)
	return t
}

// bendWithin looks for an age within a step at which the repair limit passes the least,
// or the most, that a repair can cost. The equation has a kink there, and one near the
// start of a step escapes its test, since none of the three steps has a node before it.
func (c *crossing) bendWithin(t *trial) (age float64, found bool) {
	const nearEnd = 1e-5 // a share of the step: the error goes as its square
	if c.repair == nil {
		return 0, false
	}
	inset := nearEnd * (t.start.age - t.age)
	older, younger := t.start.age-inset, t.age+inset
	atStart, atEnd := c.limitOver(older, t.start.h), c.limitOver(younger, t.end.h)
	for side := range atStart {
		if !(atStart[side]*atEnd[side] < 0) {
			continue
		}
		over := func(age float64) float64 { return c.limitOver(age, c.step(t.start, 0, age).h)[side] }
		atOlder, atYounger := over(older), over(younger)
		if atOlder*atYounger < 0 {
			return numeric.Root(over, younger, older, atYounger, atOlder, inset/100), true
		}
	}
	return 0, false
}

// limitOver returns how far the repair limit is over the least and over the most that a repair costs.
func (c *crossing) limitOver(age, h float64) [2]float64 {
	least, most := c.repair.At(age, age).Support()
	return [2]float64{c.replacement - h - least, c.replacement - h - most}
}

// allowed is the error that a step may have.
func (c *crossing) allowed(t *trial) float64 {
	const noise = 20 * rounding
	size := math.Abs(t.end.h)
	duration := min(math.Abs(t.end.time), t.start.age-t.age)
	stage := c.stageCost(c.rate+c.discountRate*c.front.h, t.start.age)
	allowed := max(c.tol*stage, noise*(size+c.rate*duration))
	if c.tol >= roughly { // a rough path may stray to ages where h is huge
		return max(allowed, c.tol*size)
	}
	return allowed
}

// accept adds a step to the path. It cuts it short where the unit becomes worth nothing.
func (c *crossing) accept(t *trial) {
	last := t.start
	c.nodes = append(c.nodes, last)
	if t.middle.h < c.replacement || !c.mayReplace {
		last = t.middle
		c.nodes = append(c.nodes, last)
	}
	if c.mayReplace && t.end.h >= c.replacement {
		over := func(age float64) float64 { return c.step(last, 0, age).h - c.replacement }
		t.age = numeric.Root(over, t.age, last.age, max(over(t.age), 0), last.h-c.replacement, 0)
		c.kinks = append(c.kinks, t.age)
	}
	c.front = point{min(t.end.h, c.replacement), t.end.time}
}

// nextWidth returns the width whose error should be just allowed, given that errors go as its
// sixth power. It trusts that rule only so far.
func (t *trial) nextWidth() float64 {
	const caution, mostShrink, mostGrowth = 0.8, 0.2, 3
	width := t.start.age - t.age
	if !numeric.Finite(t.miss) {
		return width / 4
	}
	return width * min(max(caution*math.Pow(t.miss, -1.0/6), mostShrink), mostGrowth)
}
