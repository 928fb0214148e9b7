package network

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// draw returns a small network without discount. Each action has one or two next states, or stops.
func draw(random *rand.Rand) *Network {
	states := 1 + random.IntN(7)
	moves := Moves{Timings: FirstTimings()}
	var actions []Action
	for range 2 * states {
		a := Action{Cost: 1 + random.Float64(), State: random.Int32N(int32(states)), Timing: Step}
		a.From = int32(len(moves.Next))
		count := 1 + random.IntN(2)
		for range count {
			moves.Next = append(moves.Next, random.Int32N(int32(states)))
			moves.Chance = append(moves.Chance, 1/float64(count))
		}
		a.To = int32(len(moves.Next))
		actions = append(actions, a)
	}
	return New(states, actions, moves)
}

// isLoop reports whether a policy can stay in a set of states, given by its bits, and reach them all.
func isLoop(n *Network, set uint) bool {
	leadsTo := make([]uint, n.States())
	for _, a := range n.Actions {
		var targets uint
		for _, next := range n.Targets(&a) {
			targets |= 1 << next
		}
		if targets&^set == 0 {
			leadsTo[a.State] |= targets
		}
	}
	for via := range leadsTo {
		for state := range leadsTo {
			if leadsTo[state]>>via&1 == 1 {
				leadsTo[state] |= leadsTo[via]
			}
		}
	}
	for state, reached := range leadsTo {
		if set>>state&1 == 1 && reached != set {
			return false
		}
	}
	return true
}

func TestLoopsAgainstEverySetOfStates(t *testing.T) {
	for seed := range uint64(2000) {
		n := draw(rand.New(rand.NewPCG(seed, 1)))
		want := make([]uint, n.States())
		for set := uint(1); set < 1<<n.States(); set++ {
			for state := range want {
				if set>>state&1 == 1 && isLoop(n, set) {
					want[state] |= set
				}
			}
		}
		loops, got := n.Loops(Every), make([]uint, n.States())
		for state, loop := range loops.Of {
			for other, same := range loops.Of {
				if loop != None && same == loop {
					got[state] |= 1 << other
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: the loops are %b, want %b", seed, got, want)
		}
	}
}

func TestAnyFunctionEnclosesTheSolution(t *testing.T) {
	ctx := context.Background()
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := draw(random)
		policy, stuck := make(Policy, n.States()), 0
		if _, stuck = n.MakeProper(policy); stuck != None {
			continue
		}
		best, err := n.Minimise(ctx, nil, 0)
		if err != nil || !best.Settled {
			t.Fatalf("seed %d: %+v, %v", seed, best, err)
		}
		v := slices.Clone(best.Values)
		for state := range v {
			v[state] += random.NormFloat64() / 100
		}
		e, _ := n.Enclose(ctx, v, best.Policy)
		for state, value := range best.Values {
			if !(e.Lower[state] <= value+1e-12 && value-1e-12 <= e.Upper[state]) {
				t.Fatalf("seed %d: %v is outside %v and %v", seed, value, e.Lower[state],
					e.Upper[state])
			}
		}
	}
}

func TestAPricesDoubtCoversItsError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	exactly := func(x float64) *big.Float { return new(big.Float).SetPrec(400).SetFloat64(x) }
	for _, count := range []int{1, 7, shortSum + 1, 40_000} {
		moves, v := Moves{Timings: FirstTimings()}, make([]float64, count)
		total, mean := exactly(0), exactly(0)
		for i := range v {
			weight := random.Float64()
			v[i] = 1e6 + random.NormFloat64()
			moves.Next, moves.Chance = append(moves.Next, int32(i)), append(moves.Chance, weight)
			total.Add(total, exactly(weight))
			mean.Add(mean, exactly(0).Mul(exactly(weight), exactly(v[i])))
		}
		sum := Sum(moves.Chance)
		for i := range moves.Chance {
			moves.Chance[i] /= sum
		}
		n := New(count, []Action{{Timing: Step, To: int32(count)}}, moves)
		price, doubt := n.Appraise(&n.Actions[0], v)
		miss, _ := mean.Sub(mean.Quo(mean, total), exactly(price)).Float64()
		if math.Abs(miss) > doubt || doubt > 2e-14*price {
			t.Errorf("with %d moves the error is %v, and the doubt %v", count, miss, doubt)
		}
	}
}
