package discrete_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"mdptui/problems/internal/modeltest"
)

// move is a row of a large table.
type move struct {
	action, next int
	chance, cost float64
}

// shape gives the moves of a state of a large table.
type shape func(random *rand.Rand, state, states int) []move

// scattered leads anywhere, so that the states mix at once.
func scattered(actions, targets int) shape {
	return func(random *rand.Rand, _, states int) (moves []move) {
		for action := range actions {
			cost, left := float64(random.IntN(10_000))/1000, 1000
			for remaining := targets; remaining > 0; remaining-- {
				share := left
				if remaining > 1 {
					share = 1 + random.IntN(left/remaining*3/2)
				}
				moves = append(moves, move{action, random.IntN(states), float64(share) / 1000, cost})
				left -= share
			}
		}
		return moves
	}
}

// drifting goes a few states up or down, and may pay to go down faster.
func drifting(random *rand.Rand, state, states int) (moves []move) {
	for action := range 2 {
		cost := float64(1000+1000*state/states+action*random.IntN(200)) / 1000
		for step := range 5 {
			moves = append(moves, move{action, min(max(state-2-action, 0), states-5) + step, 0.2, cost})
		}
	}
	return moves
}

// ageing wears on, at a rising cost, until it is renewed.
func ageing(_ *rand.Rand, state, states int) []move {
	cost, last := float64(10_000*state/states)/1000, states-1
	return []move{
		{0, state, 0.3, cost}, {0, min(state+1, last), 0.5, cost}, {0, min(state+2, last), 0.2, cost},
		{1, 0, 1, float64(states)},
	}
}

// circling goes round all states, one or two at a time, so that every policy is periodic.
func circling(random *rand.Rand, state, states int) []move {
	return []move{
		{0, (state + 1) % states, 1, float64(random.IntN(10))},
		{1, (state + 2) % states, 1, float64(random.IntN(10))},
	}
}

// queueing is two queues on a square grid, of which one can be served at a time.
func queueing(_ *rand.Rand, state, states int) (moves []move) {
	side := int(math.Sqrt(float64(states)))
	x, y := state%side, state/side
	to := func(x, y int) int { return min(max(x, 0), side-1) + side*min(max(y, 0), side-1) }
	for action := range 2 {
		cost := float64(1 + x + 2*y)
		moves = append(moves, move{action, to(x+1, y), 0.24, cost},
			move{action, to(x, y+1), 0.24, cost},
			move{action, to(x-1+action, y-action), 0.52, cost})
	}
	return moves
}

// gambling is a fair walk between two ends that are never left, at unlike rates. It may also wait.
func gambling(_ *rand.Rand, state, states int) []move {
	if state == 1 || state == states-1 {
		return []move{{0, state, 1, float64(min(state, 3))}}
	}
	if state == 0 {
		return []move{{0, states / 2, 1, 0}}
	}
	return []move{{0, state - 1, 0.5, 1}, {0, state + 1, 0.5, 1}, {1, state, 1, 5}}
}

// csv writes a table, with its states but the first in a random order.
func (s shape) csv(states int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	order := random.Perm(states - 1)
	file := []byte("state,action,next,probability,cost\n")
	for i := range states {
		state := 0
		if i > 0 {
			state = order[i-1] + 1
		}
		if i == states/100 {
			file = slices.Grow(file, 105*len(file))
		}
		for _, m := range s.movesOf(state, states) {
			file = strconv.AppendInt(append(file, 's'), int64(state), 10)
			file = strconv.AppendInt(append(file, ",a"...), int64(m.action), 10)
			file = strconv.AppendInt(append(file, ",s"...), int64(m.next), 10)
			file = strconv.AppendFloat(append(file, ','), m.chance, 'f', -1, 64)
			file = append(strconv.AppendFloat(append(file, ','), m.cost, 'f', -1, 64), '\n')
		}
	}
	return file
}

func (s shape) movesOf(state, states int) []move {
	return s(rand.New(rand.NewPCG(uint64(state), 3)), state, states)
}

var shapes = []struct {
	name string
	shape
}{
	{"scattered", scattered(4, 10)}, {"sparse", scattered(2, 2)}, {"drifting", drifting},
	{"ageing", ageing}, {"circling", circling}, {"queueing", queueing}, {"gambling", gambling},
}

// criteria are the keys of each, with what a plain loop needs to know of it.
var criteria = []struct {
	name, keys string
	factor     float64
	stages     int
}{
	{"0.99", "discount_factor = 0.99", 0.99, 0},
	{"0.99999", "discount_factor = 0.99999", 0.99999, 0},
	{"rate", "", 1, 0},
	{"total", "final = ['s1']", 1, 0},
	{"stages", "stages = 20", 1, 20},
}

// prices returns the price of each of a state's actions.
func prices(moves []move, factor float64, v []float64) []float64 {
	prices := make([]float64, moves[len(moves)-1].action+1)
	for _, m := range moves {
		prices[m.action] += m.chance * (m.cost + factor*v[m.next])
	}
	return prices
}

// TestLargeTablesMeetTheirEquations puts each result into the equation of its criterion.
func TestLargeTablesMeetTheirEquations(t *testing.T) {
	const states = 2500
	for _, s := range shapes {
		file := s.csv(states)
		for _, c := range criteria {
			if s.name == "gambling" && (c.name == "total" || c.name == "rate") || c.stages > 0 {
				continue // these have tests of their own
			}
			t.Run(s.name+" "+c.name, func(t *testing.T) {
				r := solve(t, withTable(t, c.keys, file))
				v, rate := make([]float64, states), 0.0
				for place, pair := range r.Figure("actions").Pairs {
					state, _ := strconv.Atoi(pair[0][1:])
					v[state] = r.Snapshot.At([]float64{float64(place)})
				}
				if c.name == "rate" {
					rate = r.Cost()
				}
				for state, value := range v {
					least := math.Inf(1)
					for _, price := range prices(s.movesOf(state, states), c.factor, v) {
						least = min(least, price-rate)
					}
					if c.name == "total" && state == 1 {
						least = 0
					}
					if !(math.Abs(least-value) <= 1e-6+1e-12*math.Abs(value)) {
						t.Fatalf("at s%d, V is %v and T(V) is %v", state, value, least)
					}
				}
			})
		}
	}
}

func TestALongWalkBetweenTwoEnds(t *testing.T) {
	const states = 5001
	file := shape(gambling).csv(states)
	below, above := float64(states/2-1), float64(states-1-states/2)
	// A fair walk ends at each end in proportion to its distance from the other, after their product.
	solve(t, withTable(t, "", file)).WantCost((1*above+3*below)/(above+below), 1e-15)
	solve(t, withTable(t, fmt.Sprintf("final = ['s1', 's%d']", states-1),
		file)).WantCost(below*above, 0)
}

// TestAShuffledRingPastTheCache is large enough for the solver to renumber its states.
func TestAShuffledRingPastTheCache(t *testing.T) {
	const states = 50_002
	ring := shape(func(_ *rand.Rand, state, states int) []move {
		return []move{{0, state, 1, 9}, {1, (state + 1) % states, 1, float64(state % 2)}}
	})
	file := ring.csv(states)
	solve(t, withTable(t, "", file)).WantCost(0.5, 0)
	r := solve(t, withTable(t, "final = ['s50001']", file))
	r.WantCost(25_000, 0)
	modeltest.WantNear(t, "the cost from s1000", at(t, r, "s1000").Value, 24_500, 1e-6)
}

// fan is one action with many next states, each of which leads straight back.
func fan(targets int) (rows []string) {
	next := make([]string, targets)
	for i := range next {
		next[i] = fmt.Sprintf("s%d = %v", i, 1/float64(targets))
		rows = append(rows, fmt.Sprintf("s%d back %d 1 hub = 1", i, i%3))
	}
	return append([]string{"hub spread 1 1 " + strings.Join(next, ", ")}, rows...)
}

func TestOneActionWithManyNextStates(t *testing.T) {
	rows := fan(6000) // whose ways back cost 1 on average, as the way out does
	solve(t, actions(t, "", rows...)).WantCost(1, 0)
	solve(t, actions(t, "discount_factor = 0.99999", rows...)).WantCost(1/(1-0.99999), 1e-11)
	solve(t, actions(t, "discount_factor = 0.5", rows...)).WantSimulated(modeltest.AllRules)
}

func TestALongChainOfInstantActions(t *testing.T) {
	const links = 20_000
	rows := []string{"s0 wait 4 1 s1 = 1"}
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(links) {
		rows = append(rows, fmt.Sprintf("s%d pass 0 0 s%d = 1", i+1, (i+2)%(links+1)))
	}
	solve(t, actions(t, "", rows...)).WantCost(4, 0)
	solve(t, actions(t, "discount_factor = 0.5", rows...)).WantCost(8, 0)
}
