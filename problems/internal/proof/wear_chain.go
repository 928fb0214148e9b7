package proof

import (
	"context"
	"errors"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
)

const (
	// mostLinks bounds the failures that are followed from one wear.
	mostLinks = 200_000
	// A wear within nearlyFull of 1 is full wear, so that ten steps of 0.1 reach it.
	nearlyFull = 1e-12
	// trapWidth is the width of the wears in which a unit may come to rest short of full wear.
	trapWidth = 1e-9
)

var errLongChain = errors.New("a unit goes through too many wears before it comes to rest")

// fixedStep returns the formula of the step, if that is not random.
func (w Wear) fixedStep() (formula.Formula, bool) {
	if w.Step.Family() == law.Fixed {
		return w.Step.Arguments()[0], true
	}
	first := w.Step.At(0, 0)
	return formula.Constant(first.A), w.Step.IsConstant() && first.Family == law.Fixed
}

// chain is the wears that a unit goes through while it is repaired. Its last
// link is a range that the unit never leaves, which is most often full wear alone.
type chain struct {
	Wear
	ctx   context.Context
	links []interval.Interval
}

func (w Wear) proveChain(
	ctx context.Context, step formula.Formula, v engine.Value, tol float64,
) (engine.Proof, error) {
	c, err := w.newChain(ctx, step, 0)
	if err != nil {
		return engine.Proof{}, err
	}
	guess := guessRate(v, w.DiscountRate, w.Replacement*w.FailureRate.At(0))
	rates := bracketRate(c.level, guess, tol)
	const obstacle = "a wear comes within rounding of a jump of the model, or the cost is near 0"
	return engine.Proof{Cost: costOf(rates, w.DiscountRate), Obstacle: obstacle}, ctx.Err()
}

func (w Wear) newChain(ctx context.Context, step formula.Formula, first float64) (*chain, error) {
	after := interval.Function(func(wear interval.Series) interval.Series {
		return wear.Add(step.Series(wear))
	})
	next := func(wears interval.Interval, count int) interval.Interval {
		reached := step.Enclose(wears).Scale(float64(count)).Shift(first) // rounded only once
		if !step.IsConstant() {
			reached = after.Enclose(wears).Max(interval.Point(wears.Lo))
		}
		if reached.Hi >= 1-nearlyFull {
			reached.Hi = 1
		}
		if reached.Lo >= 1-nearlyFull {
			reached.Lo = 1
		}
		return reached
	}
	c := &chain{w, ctx, []interval.Interval{interval.Point(first)}}
	for count := 1; count <= mostLinks; count++ {
		wears := c.links[count-1]
		steps := step.Enclose(wears)
		if wears.Lo == 1 || steps.Hi == 0 {
			return c, nil
		}
		trap := interval.Span(wears.Lo, min(wears.Hi+trapWidth, 1))
		if steps.Hi < trapWidth && !step.IsConstant() && next(trap, count).Hi <= trap.Hi {
			c.links[count-1] = trap
			return c, nil
		}
		c.links = append(c.links, next(wears, count))
	}
	return c, errLongChain
}

// level bounds h at the first link, where a replacement costs K.
// Each link's h rises with the next one's.
func (c *chain) level(rate float64, s side) float64 {
	last := len(c.links) - 1
	level := c.restingLevel(c.links[last], rate, s)
	for i, wears := range slices.Backward(c.links[:last]) {
		if math.IsInf(level, 0) || c.ctx.Err() != nil {
			return s.of(interval.Entire())
		}
		failureRate := c.FailureRate.Enclose(wears)
		mean := c.repairCost(c.links[i+1], wears, level).Shift(level)
		discounted := mean.Scale(c.DiscountRate).Shift(rate).Div(failureRate.Shift(c.DiscountRate))
		level = s.of(interval.Point(s.of(mean)).Sub(discounted))
	}
	return level
}

// repairCost encloses E min(r, K − h) after a failure that leads to a level h.
func (c *chain) repairCost(wears, old interval.Interval, level float64) interval.Interval {
	saving := interval.Constant(interval.Point(c.Replacement).Shift(-level))
	cost := c.RepairCost.Series(interval.Constant(wears), interval.Constant(old))
	return cost.CappedMean(saving).Value()
}

// restingLevel bounds h on wears that a unit never leaves, by a constant that
// implies a rate on the safe side of the given one. The implied rate falls as h rises.
func (c *chain) restingLevel(wears interval.Interval, rate float64, s side) float64 {
	const halvings = 120 // enough to come from the farthest level to the last bit
	failureRate := c.FailureRate.Enclose(wears)
	holds := func(level float64) bool {
		spent := failureRate.Mul(c.repairCost(wears, wears, level))
		implied := spent.Sub(interval.Point(level).Scale(c.DiscountRate))
		return float64(s)*s.of(implied.Shift(-rate)) <= 0
	}
	safe, unsafe := c.Replacement, -largestSaving*c.Replacement
	if s == under {
		safe, unsafe = unsafe, safe
	}
	if !holds(safe) {
		return s.of(interval.Entire())
	}
	for range halvings {
		mid := (safe + unsafe) / 2
		if holds(mid) {
			safe = mid
		} else {
			unsafe = mid
		}
	}
	return safe
}
