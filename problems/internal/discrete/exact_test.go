package discrete_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file is a second solver, which shares nothing with the first. It goes through every policy
// of a small model, in rational arithmetic, so that a bound must hold to the last bit.

// choice is an action of a small model. Its chances are in proportion to its weights.
type choice struct {
	weights  []int64 // by next state
	costs    []int64 // by next state, in tenths
	duration int64
}

// smallModel has the actions of each state. A state without any is final.
type smallModel [][]choice

// drawModel draws a model. Its actions have few next states and round costs, so that ties, loops
// that cost nothing, periodic chains and several closed classes all come up often.
func drawModel(random *rand.Rand, finals int) smallModel {
	states := 1 + random.IntN(5)
	m := make(smallModel, states+finals)
	lowest, span := []int64{0, 0, -5, -40, 1}[random.IntN(5)], []int64{2, 50}[random.IntN(2)]
	instants, onward := random.IntN(3) == 0, random.IntN(3) == 0
	for state := range states {
		for range 1 + random.IntN(3) {
			c := choice{make([]int64, len(m)), make([]int64, len(m)), 1 + random.Int64N(3)}
			if instants && random.IntN(3) == 0 {
				c.duration = 0
			}
			cost, byOutcome := lowest+random.Int64N(span), random.IntN(4) == 0
			for range 1 + random.IntN(2) + random.IntN(2)*random.IntN(2) {
				next := random.IntN(len(m))
				if onward && random.IntN(6) > 0 {
					next = max(next, state)
				}
				c.weights[next] += []int64{1, 2, 3, 500}[random.IntN(4)]
				c.costs[next] = cost
				if byOutcome {
					c.costs[next] += random.Int64N(span)
				}
			}
			m[state] = append(m[state], c)
		}
	}
	return m
}

func (c choice) chance(next int) *big.Rat {
	var total int64
	for _, weight := range c.weights {
		total += weight
	}
	return big.NewRat(c.weights[next], total)
}

func (c choice) cost() *big.Rat {
	sum := new(big.Rat)
	for next, cost := range c.costs {
		sum.Add(sum, times(c.chance(next), big.NewRat(cost, 10)))
	}
	return sum
}

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// rows writes the model's actions. A final state that nothing leads to gets one too, to name it.
func (m smallModel) rows() (rows []string) {
	for state, choices := range m {
		if choices == nil {
			rows = append(rows, fmt.Sprintf("s%d a0 0 1 s%[1]d = 1", state))
		}
		for i, c := range choices {
			var costs, chances []string
			for next, weight := range c.weights {
				if weight > 0 {
					costs = append(costs, fmt.Sprintf("s%d=%v", next, float64(c.costs[next])/10))
					chances = append(chances, fmt.Sprintf("s%d = '%s'", next, c.chance(next)))
				}
			}
			rows = append(rows, fmt.Sprintf("s%d a%d {%s} %d %s",
				state, i, strings.Join(costs, ","), c.duration, strings.Join(chances, ", ")))
		}
	}
	return rows
}

// policies lists every choice of an action for each state.
func (m smallModel) policies() [][]int {
	all := [][]int{nil}
	for _, choices := range m {
		var longer [][]int
		for _, policy := range all {
			for i := range max(len(choices), 1) {
				longer = append(longer, append(slices.Clone(policy), i))
			}
		}
		all = longer
	}
	return all
}

// discounter gives the discount over a duration.
type discounter func(duration int64) *big.Rat

func byFactor(factor *big.Rat) discounter {
	return func(duration int64) *big.Rat {
		discount := big.NewRat(1, 1)
		for range duration {
			discount.Mul(discount, factor)
		}
		return discount
	}
}

func undiscounted(int64) *big.Rat { return big.NewRat(1, 1) }

// faint is a discount rate so low that it times the cost is the long-run rate, far past any rounding.
var faint, _ = new(big.Rat).SetString("1e-70")

func faintly(duration int64) *big.Rat {
	growth := times(faint, big.NewRat(duration, 1))
	return growth.Inv(growth.Add(growth, big.NewRat(1, 1)))
}

// costOf returns a policy's cost from each state, by Gauss–Jordan elimination. It is nil if the
// policy can go on for ever without discount.
func (m smallModel) costOf(policy []int, discount discounter) []*big.Rat {
	size := len(m)
	rows := make([][]*big.Rat, size)
	for state := range rows {
		for range size + 1 {
			rows[state] = append(rows[state], new(big.Rat))
		}
		rows[state][state].SetInt64(1)
		if m[state] == nil {
			continue
		}
		c := m[state][policy[state]]
		rows[state][size] = c.cost()
		for next := range m {
			rows[state][next].Sub(rows[state][next], times(discount(c.duration), c.chance(next)))
		}
	}
	for k, pivot := range rows {
		if pivot[k].Sign() == 0 {
			return nil
		}
		for i, row := range rows {
			if i == k || row[k].Sign() == 0 {
				continue
			}
			share := new(big.Rat).Quo(row[k], pivot[k])
			for j := k; j <= size; j++ {
				row[j].Sub(row[j], times(share, pivot[j]))
			}
		}
	}
	costs := make([]*big.Rat, size)
	for state, row := range rows {
		costs[state] = row[size].Quo(row[size], row[state])
	}
	return costs
}

// ratesOf returns a policy's long-run rate from each state. It is nil if time may stand still.
func (m smallModel) ratesOf(policy []int) (rates []*big.Rat) {
	for _, cost := range m.costOf(policy, faintly) {
		rates = append(rates, times(cost, faint))
	}
	return rates
}

// least returns the least cost from each state over all policies that have one, or nil.
func (m smallModel) least(cost func(policy []int) []*big.Rat) (least []*big.Rat) {
	for _, policy := range m.policies() {
		costs := cost(policy)
		if least == nil {
			least = costs
		}
		for state, own := range costs {
			if own.Cmp(least[state]) < 0 {
				least[state] = own
			}
		}
	}
	return least
}

// price is an action's cost plus the discounted mean of v.
func (c choice) price(v []*big.Rat, discount discounter) *big.Rat {
	price := c.cost()
	for next, value := range v {
		price.Add(price, times(times(discount(c.duration), c.chance(next)), value))
	}
	return price
}

// backwards returns the least cost from each state with so many stages to go.
func (m smallModel) backwards(stages int, discount discounter) []*big.Rat {
	v := slices.Repeat([]*big.Rat{new(big.Rat)}, len(m))
	for range stages {
		after := slices.Clone(v)
		for state, choices := range m {
			for i, c := range choices {
				if price := c.price(after, discount); i == 0 || price.Cmp(v[state]) < 0 {
					v[state] = price
				}
			}
		}
	}
	return v
}

// cheapestLoop returns the least mean cost of a step, over the closed classes of all policies that
// hold only actions that pass a test. It is +Inf if there is no such class.
func (m smallModel) cheapestLoop(allowed func(choice) bool) float64 {
	least := math.Inf(1)
	everyStep := func(int64) *big.Rat { return faintly(1) }
	for _, policy := range m.policies() {
		for state, cost := range m.costOf(policy, everyStep) {
			if m.staysWithin(policy, state, allowed) {
				rate, _ := times(cost, faint).Float64()
				least = min(least, rate)
			}
		}
	}
	return least
}

// staysWithin reports whether a policy takes only actions that pass a test, from a state on.
func (m smallModel) staysWithin(policy []int, from int, allowed func(choice) bool) bool {
	reached := []int{from}
	for i := 0; i < len(reached); i++ {
		state := reached[i]
		if m[state] == nil || !allowed(m[state][policy[state]]) {
			return false
		}
		for next, weight := range m[state][policy[state]].weights {
			if weight > 0 && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return true
}
