package discrete

import (
	"context"
	"math"
	"slices"

	"mdptui/problems/internal/discrete/longrun"
	"mdptui/problems/internal/discrete/network"
)

const (
	// A floor that is too high for some loop is divided by floorCut, and tried again.
	floorCut    = 30
	quickFloors = 5
	slowFloors  = 10
)

// instantPotential finds a floor above 0 and a potential ψ, such that every instant action has
// cost + Eψ(next) − ψ(state) ≥ floor. So no policy can take many of them without paying for it.
// There is none if a loop of them costs nothing or less, or if time cannot pass from some state.
func instantPotential(net *network.Network) (floor float64, potential []float64, err error) {
	var instants []*network.Action
	for i := range net.Actions {
		if a := &net.Actions[i]; net.Instant(a) {
			instants = append(instants, a)
		}
	}
	first := firstFloor(net, instants)
	if len(instants) == 0 {
		return first, make([]float64, net.States()), nil
	}
	if _, stuck := net.Cheapest(); stuck != network.None {
		return 0, nil, &flaw{&net.Choices(stuck)[0],
			"from this state no action ever lets time pass; give one of them a duration"}
	}
	floor = first
	for range quickFloors {
		if potential, found := relaxPotential(net, instants, floor); found {
			return floor, potential, nil
		}
		floor /= floorCut
	}
	return solvePotential(net.Select(net.Instant), first)
}

// firstFloor is the mean size of a cost, or the least positive cost of an instant action.
func firstFloor(net *network.Network, instants []*network.Action) (floor float64) {
	for _, a := range net.Actions {
		floor += math.Abs(a.Cost) / float64(len(net.Actions))
	}
	if floor == 0 {
		floor = 1
	}
	for _, a := range instants {
		if a.Cost > 0 {
			floor = min(floor, a.Cost)
		}
	}
	return floor
}

// relaxPotential lowers a potential wherever an action falls short of the floor, in sweeps back and
// forth. That is quick unless instant actions follow each other in long chains.
func relaxPotential(net *network.Network, instants []*network.Action, floor float64) ([]float64, bool) {
	const (
		work       = 800_000 // actions that may be looked at
		fewSweeps  = 50
		manySweeps = 100_000
		overshoot  = 1.25 // of the floor, so that a loop settles in finitely many sweeps
	)
	potential := make([]float64, net.States())
	for range min(max(work/(len(instants)+1), fewSweeps), manySweeps) {
		lowered := false
		for _, a := range instants {
			if price := net.Price(a, potential); price-floor < potential[a.State] {
				potential[a.State], lowered = price-overshoot*floor, true
			}
		}
		if !lowered {
			return potential, true
		}
		slices.Reverse(instants)
	}
	return nil, false
}

// solvePotential settles the matter for a network of the instant actions alone. The potential is
// the least cost if each action is cheaper by twice the floor, and one may stop anywhere.
func solvePotential(instants *network.Network, floor float64) (float64, []float64, error) {
	const free = "it is part of a loop of actions that takes no time and costs nothing or less; " +
		"give one of them a cost or a duration"
	if loop := longrun.CheapLoop(instants); loop != nil {
		return 0, nil, &flaw{loop, free}
	}
	var short *network.Action
	for range slowFloors {
		var actions []network.Action
		for state := range int32(instants.States()) {
			actions = append(actions, network.Stopping(state, 0))
		}
		for _, a := range instants.Actions {
			if instants.Instant(&a) {
				a.Cost -= 2 * floor
				actions = append(actions, a)
			}
		}
		cheaper := network.New(instants.States(), actions, instants.Moves)
		best, _ := cheaper.Minimise(context.Background(), nil, floor/2) // which fails only if cancelled
		short = shortOfFloor(instants, best.Values, floor)
		if short == nil {
			return floor, best.Values, nil
		}
		floor /= floorCut
	}
	return 0, nil, &flaw{short, "it is one of so many actions in a row that take no time, " +
		"at so little cost, that no bound can be computed; give one of them a cost or a duration"}
}

// shortOfFloor returns an instant action that is not proved to cost a floor under a potential, or nil.
func shortOfFloor(net *network.Network, potential []float64, floor float64) *network.Action {
	for i := range net.Actions {
		a := &net.Actions[i]
		if slack, _ := net.Excess(a, potential); net.Instant(a) && !(slack >= floor) {
			return a
		}
	}
	return nil
}
