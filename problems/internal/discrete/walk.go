package discrete

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/internal/analysis/simulate"
	"mdptui/problems/internal/discrete/network"
)

const (
	// longestPath is the number of actions at which a path is cut off.
	longestPath = 50 * simulate.MaxEvents
	// fewMoves is the most next states that are gone through one by one, to draw one of them.
	fewMoves = 32
	// lastExponent is the value of ρt past which costs no longer count.
	lastExponent = 30
)

// walker plays policies, an action at a time.
type walker struct {
	*problem
	// cumulative has the running sums of the chances of each action that has many, by its ID.
	cumulative map[int32][]float64
}

func newWalker(p *problem) *walker {
	w := &walker{p, map[int32][]float64{}}
	for i := range p.net.Actions {
		a := &p.net.Actions[i]
		if chances := p.net.Chances(a); len(chances) > fewMoves {
			w.cumulative[a.ID] = floats.CumSum(make([]float64, len(chances)), chances)
		}
	}
	return w
}

// take pays for an action that does not stop, lets its time pass, and returns the next state.
func (w *walker) take(a *network.Action, path *simulate.Path) int {
	path.Pay(a.Cost)
	path.Now += w.table.Durations[a.Timing].Draw(path.Extras)
	path.Events++
	draw, chances, at := path.Lives.Float64(), w.net.Chances(a), 0
	if len(chances) > fewMoves {
		at, _ = slices.BinarySearch(w.cumulative[a.ID][:len(chances)-1], draw)
	} else {
		for ; at < len(chances)-1 && draw >= chances[at]; at++ {
			draw -= chances[at]
		}
	}
	return int(w.net.Targets(a)[at])
}

// play returns the simulation of a policy, which has an action for each state or for each place.
// There is none if the policy may never end, or never let time pass, or all but never.
func (w *walker) play(policy network.Policy) (play simulate.Policy, playable bool) {
	if w.stages > 0 {
		return w.playStages(policy), true
	}
	isTimed := func(a *network.Action) bool { return !w.net.Instant(a) }
	none := func(*network.Action) bool { return false }
	if _, stuck := w.net.Steer(policy, isTimed, none); stuck != network.None {
		return nil, false
	}
	switch {
	case w.rate > 0:
		return w.playDiscounted(policy), true
	case w.finals:
		play = w.playTotal(policy)
		return play, endsSoon(play)
	}
	return w.playLongRun(policy), true
}

// pilotPath returns a path whose draws are always the same.
func pilotPath() *simulate.Path {
	random := rand.New(rand.NewPCG(1, 1))
	return &simulate.Path{Lives: random, Extras: random}
}

// endsSoon reports whether a few paths show that hardly any would be cut off.
func endsSoon(play simulate.Policy) bool {
	const pilots = 16
	path := pilotPath()
	for range pilots {
		if play(path); path.Events >= longestPath {
			return false
		}
	}
	return true
}

func (w *walker) playStages(policy network.Policy) simulate.Policy {
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		for stage, state := 0, 0; stage < w.stages; stage++ {
			a := policy[(stage*w.net.States()+state)%len(policy)]
			if a.Timing == network.Stop {
				return
			}
			state = w.take(a, path)
		}
	}
}

func (w *walker) playTotal(policy network.Policy) simulate.Policy {
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		for a := policy[0]; a.Timing != network.Stop && path.Events < longestPath; {
			a = policy[w.take(a, path)]
		}
	}
}

// playDiscounted follows the states until the start comes back, or the future no longer counts.
func (w *walker) playDiscounted(policy network.Policy) simulate.Policy {
	return func(path *simulate.Path) {
		for a := policy[0]; w.rate*path.Now < lastExponent && path.Events < longestPath; {
			a = policy[w.take(a, path)]
			if a.Timing == network.Stop {
				path.Weight, path.Span = 1, 1
				return
			}
			if a.State == 0 && path.Now > 0 {
				path.Events-- // since the path itself counts as one
				break
			}
		}
		path.Renew()
	}
}

// playLongRun plays cycles from a home state back to it, since the way there does not count in the
// long run. If the policy has several closed classes, a path first goes from the start to one.
func (w *walker) playLongRun(policy network.Policy) simulate.Policy {
	// With several classes each path counts alike, and so gives a rate of its own. That is biased
	// by about one part in its number of cycles.
	const eventsForRate = 4000
	classes := w.net.Recurrent(policy)
	homes := w.homes(policy, classes)
	isSettled := classes.Count == 1 || classes.Of[0] != network.None
	return func(path *simulate.Path) {
		if isSettled {
			w.playCycles(policy, homes[0], 0, path)
			path.Renew()
			return
		}
		state := 0
		for classes.Of[state] == network.None && path.Events < longestPath {
			state = w.take(policy[state], path)
		}
		if class := classes.Of[state]; class != network.None {
			state = homes[class]
		}
		path.Cost, path.Now = 0, 0
		w.playCycles(policy, state, eventsForRate, path)
		path.Cost, path.Weight, path.Span = path.Cost/path.Now, 1, 1
	}
}

// playCycles goes from a home until it is back there, after some time and some number of actions.
func (w *walker) playCycles(policy network.Policy, home, events int, path *simulate.Path) {
	// Among many states, even a home comes back too seldom to wait for.
	const manyStates = 20_000
	first, longest := path.Events, longestPath
	if len(policy) > manyStates {
		longest = simulate.MaxEvents
	}
	for state := home; path.Events-first < longest || path.Now == 0; {
		state = w.take(policy[state], path)
		if state == home && path.Now > 0 && path.Events-first >= events {
			return
		}
	}
}

// homes returns a state of each closed class that comes back often: the most visited on a walk.
func (w *walker) homes(policy network.Policy, classes network.Classes) []int {
	const stepsPerState, mostSteps = 100, simulate.MaxEvents
	homes, sizes := make([]int, classes.Count), make([]int, classes.Count)
	for state, class := range slices.Backward(classes.Of) {
		if class != network.None {
			homes[class] = state
			sizes[class]++
		}
	}
	visits, path := make([]int, len(policy)), pilotPath()
	for class, state := range homes {
		for range min(stepsPerState*(sizes[class]-1), mostSteps) {
			state = w.take(policy[state], path)
			visits[state]++
			if visits[state] > visits[homes[class]] {
				homes[class] = state
			}
		}
	}
	return homes
}
