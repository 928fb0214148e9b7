package longrun

import (
	"context"
	"slices"
	"testing"

	"mdptui/problems/internal/discrete/network"
)

// The package above this one tests it against an exact solver, on random models.

// step is an action that takes one unit of time, and goes to each next state with equal chances.
type step struct {
	state int32
	cost  float64
	next  []int32
}

func networkOf(states int, steps ...step) *network.Network {
	moves := network.Moves{Timings: network.FirstTimings()}
	var actions []network.Action
	for id, s := range steps {
		from := int32(len(moves.Next))
		moves.Next = append(moves.Next, s.next...)
		moves.Chance = append(moves.Chance,
			slices.Repeat([]float64{1 / float64(len(s.next))}, len(s.next))...)
		actions = append(actions, network.Action{
			Cost: s.cost, State: s.state, ID: int32(id), Timing: network.Step, From: from, To: int32(len(moves.Next)),
		})
	}
	return network.New(states, actions, moves)
}

func TestALoopIsLeftForABetterOne(t *testing.T) {
	ctx := context.Background()
	p := New(networkOf(5,
		step{0, 3, []int32{1}}, step{1, 3, []int32{0}}, // a periodic loop at the rate 3
		step{1, 100, []int32{2, 4}}, // a dear gamble between the rates 1 and 4
		step{0, 0, []int32{4}},
		step{2, 0, []int32{3}}, step{3, 2, []int32{2}},
		step{4, 4, []int32{4}},
	), make([]float64, 5))
	found, err := p.Solve(ctx, make([]float64, 5), 0)
	if err != nil || !found.Settled || p.Loops() != 3 {
		t.Fatalf("%+v, %v, with %d loops", found, err, p.Loops())
	}
	a, _ := p.Assess(ctx, found.H)
	for state, want := range []float64{2.5, 2.5, 1, 1, 4} {
		if b := a.Bounds(state); b.Lower > want || b.Upper < want || b.Margin() > 1e-11 {
			t.Errorf("the bounds from state %d are %v, want %v", state, b, want)
		}
		if a.Differs(state) != (state > 1) {
			t.Errorf("Differs(%d) is wrong", state)
		}
	}
	if a.Policy[0].ID != 0 || a.Policy[1].ID != 2 {
		t.Errorf("the policy starts with the actions %d and %d", a.Policy[0].ID, a.Policy[1].ID)
	}
	if ids, _ := a.Inferior(ctx); !slices.Equal(ids, []int{3}) {
		t.Errorf("the inferior actions are %v", ids)
	}
}

func TestCheapLoop(t *testing.T) {
	// The second state's action is taken twice as often as the first's.
	for second, isCheap := range map[float64]bool{1.001: false, 1: true, 0.999: true} {
		loop := CheapLoop(networkOf(2, step{0, -2, []int32{1}}, step{1, second, []int32{0, 1}}))
		if (loop != nil) != isCheap || isCheap && loop.ID != 0 {
			t.Errorf("with a second cost of %v, got %+v", second, loop)
		}
	}
}
