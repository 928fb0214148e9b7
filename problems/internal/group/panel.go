package group

import (
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

const panelNodes = approx.MaxOrder

// samples are a function's values at a panel's nodes, and quintic its
// coefficients in the panel's own variable u, from 0 to 1.
type (
	samples [panelNodes]float64
	quintic [panelNodes]float64
)

// lobatto holds the nodes, and cardinal the polynomials that are 1 at one node and 0 at the others.
var lobatto, cardinal = func() (nodes samples, polynomials [panelNodes]quintic) {
	nodes = samples(numeric.Chebyshev(0, 1, panelNodes))
	for j := range nodes {
		var unit samples
		unit[j] = 1
		polynomials[j] = approx.Through(nodes[:], unit[:]).Coef
	}
	return nodes, polynomials
}()

func (s *samples) fit() (q quintic) {
	q[0] = s[0]
	for j := 1; j < panelNodes; j++ {
		change, c := s[j]-s[0], &cardinal[j]
		q[1], q[2], q[3], q[4], q[5] = q[1]+change*c[1], q[2]+change*c[2], q[3]+change*c[3], q[4]+change*c[4], q[5]+change*c[5]
	}
	return q
}

func (q *quintic) at(u float64) float64 {
	return q[0] + u*(q[1]+u*(q[2]+u*(q[3]+u*(q[4]+u*q[5]))))
}

// integral runs from 0 to u.
func (q *quintic) integral(u float64) float64 {
	return u * (q[0] + u*(q[1]*(1.0/2)+u*(q[2]*(1.0/3)+u*(q[3]*(1.0/4)+u*(q[4]*(1.0/5)+u*q[5]*(1.0/6))))))
}

// roughness estimates the error of the integral from the two highest Chebyshev coefficients.
func (q *quintic) roughness() float64 {
	return 0.15 * max(math.Abs(q[5])/512, math.Abs(q[4]+2.5*q[5])/512)
}

// change is the moment in a panel from which another plan is best if a given unit fails.
type change struct {
	at    float64
	extra quintic // what that adds to the integrand
}

// panel is the stage over a range of delays. Each plan's price is smooth there,
// so it is interpolated, and the kinks of their minimum are found on the polynomials.
type panel struct {
	delay, alive samples
	stretch      samples           // dz/du
	weight       [maxUnits]samples // D·λ·dz/du for each unit
	prices       []samples         // by plan
	best         [maxUnits][panelNodes]int
	flow         quintic // the integrand, with the plans that are best at the start
	time         quintic // D·dz/du
	values       samples // H
	changes      []change
	roughness    float64
}

// cost integrates the panel up to u.
func (p *panel) cost(u float64) float64 {
	sum := p.flow.integral(u)
	for i := range p.changes {
		if c := &p.changes[i]; c.at < u {
			sum += c.extra.integral(u) - c.extra.integral(c.at)
		}
	}
	return sum
}

// switchPlans records where, between two values of u, a unit's best plan goes from one to another.
func (p *panel) switchPlans(unit int, candidates []int, from, to int, left, right float64, depth int) {
	var gap samples
	for j := range gap {
		gap[j] = p.prices[to][j] - p.prices[from][j]
	}
	difference := gap.fit()
	at := left
	if before, after := difference.at(left), difference.at(right); before > 0 && after < 0 {
		at = numeric.Root(difference.at, left, right, before, after, 1e-6)
	} else if before > 0 {
		at = right
	}
	if depth < 4 { // a third plan may be best around the crossing
		var shares samples
		for j := range shares {
			shares[j] = cardinal[j].at(at)
		}
		between, least := -1, -1e-13
		for _, other := range candidates {
			excess := 0.0
			for j, share := range shares {
				excess += share * (p.prices[other][j] - p.prices[from][j])
			}
			if excess < least && other != to {
				between, least = other, excess
			}
		}
		if between >= 0 {
			p.switchPlans(unit, candidates, from, between, left, at, depth+1)
			p.switchPlans(unit, candidates, between, to, at, right, depth+1)
			return
		}
	}
	for j := range gap {
		gap[j] *= p.weight[unit][j]
	}
	c := change{at, gap.fit()}
	p.changes, p.roughness = append(p.changes, c), p.roughness+c.extra.roughness()
}
