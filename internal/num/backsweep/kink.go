package backsweep

import (
	"math"

	"mdptui/internal/num/mesh"
)

// findEcho looks for the last point of a panel from which a steady action leads right to a kink.
func (s *sweep) findEcho(p panel) (at float64, found bool) {
	if !s.Ahead {
		return 0, false
	}
	margin := 2 * tooClose * math.Abs(s.right)
	at = p.x[0] + margin
	for i := range unknowns - 1 {
		if p.actions[i] != p.actions[i+1] {
			continue
		}
		for _, kink := range s.kinks {
			echo := kink - p.actions[i]
			if echo > at && echo < s.right-margin {
				at, found = echo, true
			}
		}
	}
	return at, found
}

// findKink looks for a jump of the action inside a panel.
func (s *sweep) findKink(p panel) (at float64, found bool) {
	const (
		last      = panelNodes - 1
		inset     = 1e-6 // of the width: the ends may be kinks themselves
		precision = 1e-9 // of the width
		leastJump = 1e-7 // of the action; anything smaller is the noise of its search
	)
	if s.Explicit {
		return 0, false
	}
	action := func(x float64) float64 { return s.F(x, p.v).Action }
	width := p.width()
	p.x[0] += inset * width
	p.x[last] -= inset * width
	p.actions[0], p.actions[last] = action(p.x[0]), action(p.x[last])

	i := p.steepestAction()
	before, after := p.actions[i], p.actions[i+1]
	least := leastJump * min(before, after)
	at, size := mesh.Jump(action, p.x[i], p.x[i+1], before, after, least, precision*width)
	inside := min(at-p.x[0], p.x[last]-at) > tooClose*math.Abs(at)
	return at, size > 0 && inside
}

// steepestAction returns the node after which the action changes fastest.
func (p *panel) steepestAction() int {
	steepest, highest := 0, 0.0
	for i := range panelNodes - 1 {
		slope := mesh.Gap(p.actions[i], p.actions[i+1]) / (p.x[i+1] - p.x[i])
		if slope >= highest {
			steepest, highest = i, slope
		}
	}
	return steepest
}
