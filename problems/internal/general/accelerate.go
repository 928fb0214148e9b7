package general

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/parallel"
	"mdptui/problems/internal/general/panels"
)

const (
	// meshShare is the part of the tolerance that the mesh may use, and operatorShare the part of that which an expectation may.
	meshShare     = 0.6
	operatorShare = 0.08
	// After straight pieces, a round aims only this many times under the residual that it starts from.
	firstGain = 5
	// A round whose aim is within lastStretch times the final one goes all the way, and spares another.
	lastStretch = 3
	// reachShare is the part of the allowed reach at which a round aims.
	reachShare = 0.7
	// A round carries each jump one stage further back, so a long chain of them needs many.
	maxRounds = 300
	// patience is the number of rounds in a row that may gain nothing.
	patience = 3
	// probes is about the number of states at which the residual is sampled, times the square of the coordinates.
	probes = 20
	// With several coordinates there is at least a probe for every nodesPerProbe nodes, since a fault may lie in a small corner.
	nodesPerProbe = 4
	// maxMeshNodes keeps a round within seconds, and its rows within memory.
	maxMeshNodes = 200_000
	// maxDraftNodes, in each layer and mode, keeps a draft early even where a few states cost far more than is usual.
	maxDraftNodes = 4000
)

// These are by the number of coordinates.
var (
	nodesPerPanel = [maxCoordinates + 1]int{0, 6, 5, 4}
	maxPanels     = [maxCoordinates + 1]int{0, 3000, 60, 24}
	// parallelLines is the number along each axis, and worstLines that which the worst probes add in each round.
	parallelLines = [maxCoordinates + 1]int{2: 6, 3: 24}
	worstLines    = [maxCoordinates + 1]int{2: 3, 3: 12}
	// gainPerRound is how many times under its first residual a round aims. A finer mesh would follow the old function's faults.
	gainPerRound = [maxCoordinates + 1]float64{0, 300, 30, 30}
)

// solver is one call of Accelerate.
type solver struct {
	*problem
	tol  float64
	v    engine.Value
	mesh *mesh
	// through are the places through which lines are fitted.
	through []layered
	// draft says that it stops after the first round. With several coordinates, the later ones take seconds.
	draft bool
	// trimmed says that the mesh is smaller than its lines ask for, by choice.
	trimmed bool
	// cycling says that the last policy iteration went round in circles, far from its goal.
	cycling bool
	// tooSteep says why it gave up at an end of a range, if it did.
	tooSteep string
	// reach is how far the function's cost may be from the optimal one, by the residuals that paths meet. It is infinite if unknown.
	reach float64
}

// Accelerate is policy iteration on meshes that follow the function. Each round
// fits a mesh afresh to T(V), and finds the best policy on it.
func (p *problem) Accelerate(ctx context.Context, from engine.Value, tol float64) (engine.Leap, error) {
	s := solver{problem: p, tol: tol, v: from, mesh: p.surveyGrid(), through: p.firstLines(), reach: math.Inf(1)}
	complete, err := s.solve(ctx)
	leap := engine.Leap{Value: s.v, Scheme: s.mesh.scheme, Limit: cmp.Or(p.constants.unbounded, s.tooSteep), Draft: s.draft}
	// A mesh that is as fine as was asked may still pass the engine's check, where the paths' bounds are too wide.
	if cost := s.startCost(s.v); !math.IsInf(s.reach, 1) && (s.reached() || s.draft || !complete) {
		leap.Cost = &engine.Interval{Lower: cost - s.reach, Upper: cost + s.reach}
	}
	if !complete && leap.Limit == "" {
		leap.Limit = p.whyNoMeshFits()
	}
	return leap, err
}

// whyNoMeshFits explains a run that is out of room. Where the long-run rate differs between states,
// the relative costs grow without limit, which looks the same to a mesh.
func (p *problem) whyNoMeshFits() string {
	const rough = "the cost has kinks or jumps that the largest mesh cannot follow"
	if p.criterion == engine.Average {
		return "either " + rough + ", or the long-run rate depends on the start; " +
			"ask for a looser tolerance, or give a discount_rate"
	}
	return rough + "; ask for a looser tolerance"
}

// allowed is the residual that would meet the tolerance.
func (s *solver) allowed() float64 {
	const finest = 1e-13
	return max(meshShare*s.tol*s.stageScale(s.v), finest*math.Abs(s.startCost(s.v)))
}

// allowedReach is the reach that would meet the tolerance.
func (s *solver) allowedReach() float64 {
	const spare = 0.99
	return spare * s.tol * math.Abs(s.startCost(s.v))
}

func (s *solver) reached() bool { return s.reach <= s.allowedReach() }

// solve reports whether the last mesh could be made as fine as it had to be.
func (s *solver) solve(ctx context.Context) (complete bool, err error) {
	coordinates, cold := len(s.states.continuous), s.startCost(s.v) == 0
	if cold {
		s.v = s.pessimistic()
	}
	if coordinates == 0 {
		const spare = 0.01 // a table has no error of its own, so it is cheap to do better
		_, err := s.settle(ctx, nil, func() float64 { return spare * s.allowed() })
		return true, err
	}
	gain := gainPerRound[coordinates]
	if cold {
		// Straight pieces cannot ring, so they are safe however bad the first policies are.
		if _, err := s.settle(ctx, nil, s.roughResidual); err != nil {
			return false, err
		}
		gain, s.draft = firstGain, coordinates > 1
	}
	least, mostNodes, stalls := math.Inf(1), 0, 0
	for round := 0; round < maxRounds && stalls < patience; round++ {
		r, err := s.round(ctx, round, gain)
		// A mesh that is too small may only have followed the faults of a poor function, so it gets a second try.
		outOfRoom := !r.complete && round > 0
		if err != nil || r.final || s.draft || s.reached() || outOfRoom {
			return r.complete, err
		}
		s.tooSteep = s.whyTooSteep(r.residual)
		if s.tooSteep != "" {
			return false, nil
		}
		gain = gainPerRound[coordinates]
		stalls++
		if r.residual < least/2 || s.mesh.size() > mostNodes {
			least, mostNodes, stalls = min(least, r.residual), max(mostNodes, s.mesh.size()), 0
		}
	}
	return true, nil
}

// outcomeOfRound is what a round found.
type outcomeOfRound struct {
	// residual is that of the function which it started from.
	residual float64
	// complete says that its mesh fits, and final that this is all the tolerance needs.
	complete, final bool
}

// round fits a mesh to T(V), with an error that is some times under V's, and settles on it.
func (s *solver) round(ctx context.Context, number int, gain float64) (r outcomeOfRound, err error) {
	sampled, err := s.probe(ctx, number)
	if err != nil {
		return r, err
	}
	final := s.allowed()
	allowed := min(sampled/gain, s.constants.usualCost)
	if number == 0 && !s.draft {
		if err := s.measureReach(ctx, sampled, aimingVisits); err != nil {
			return r, err
		}
	}
	// The reach falls with the residual, and usually meets the tolerance long before that does.
	if enough := reachShare * sampled * s.allowedReach() / s.reach; enough > max(final, allowed/lastStretch) {
		allowed = min(enough, sampled/lastStretch)
	} else if allowed < lastStretch*final {
		allowed = final
	}
	from, t := s.v, s.newMemo(s.v, operatorShare*allowed)
	if r.complete, err = s.refit(ctx, t, allowed); err != nil {
		return r, err
	}
	r.residual, err = s.settle(ctx, t, func() float64 { return allowed / 3 })
	// The nodes may show a residual that the samples missed. The function has then changed too much for the mesh.
	const missed = 10
	r.final = allowed == final && !s.trimmed && final < 2*s.allowed() && r.residual < missed*gain*final
	if err == nil && s.cycling {
		r.final, err = false, s.settleOnStraightPieces(ctx, from)
	}
	if err == nil {
		err = s.measureReach(ctx, allowed, boundingVisits)
	}
	return r, err
}

// measureReach sets the reach of the function, given about its largest residual, if its mesh is large enough for that to pay.
func (s *solver) measureReach(ctx context.Context, largest float64, visits int) (err error) {
	s.reach = math.Inf(1)
	if s.canVisit() && s.nodesInUse()/s.layers >= leastVisitNodes {
		s.reach, err = s.reachByVisits(ctx, largest, visits)
	}
	return err
}

// nodesInUse is the size of the function's own mesh, if it has several coordinates.
func (s *solver) nodesInUse() int {
	scheme, modes, _ := s.v.Shape.(*approx.Box).Parts()
	return scheme.BoxSize(modes)
}

// nodesWanted limits the next mesh to what should bring the reach within the tolerance. The lines
// that are fitted would ask for more, since they go by the largest error and the reach by the usual one.
func (s *solver) nodesWanted() int {
	const (
		order       = 3 // the power of the spacing with which the reach falls
		leastGrowth = 3
	)
	if s.draft {
		return min(maxDraftNodes*s.layers*s.states.modes, maxMeshNodes)
	}
	if math.IsInf(s.reach, 1) {
		return maxMeshNodes
	}
	coordinates := float64(len(s.states.continuous))
	growth := math.Pow(s.reach/(reachShare*s.allowedReach()), coordinates/order)
	return int(min(float64(s.nodesInUse())*max(growth, leastGrowth), maxMeshNodes))
}

// pessimistic returns a function that is far too high. Its greedy policy lets time pass or stops, and from such a policy the iteration only gains.
func (s *solver) pessimistic() engine.Value {
	const stages = 1000
	switch {
	case s.constants.unbounded != "":
		return s.mesh.constant(0)
	case s.criterion != engine.Average:
		return s.mesh.constant(stages * s.constants.usualCost)
	}
	v, time := s.mesh.constant(0), 0.0
	for _, stage := range s.surveyed {
		time += stage.time / float64(len(s.surveyed))
	}
	v.Rate = stages * s.constants.usualCost / time
	return v
}

// firstLines has every mode if there is one coordinate. With more it has the start, two corners and some places between.
func (p *problem) firstLines() (through []layered) {
	places := p.spreadPlaces(p.states.modes, 0)
	if len(p.states.continuous) > 1 {
		places = append(p.spreadPlaces(max(parallelLines[len(p.states.continuous)], p.states.modes), 0), p.states.start, p.states.start, p.states.start)
		for j, v := range p.states.continuous {
			places[len(places)-1].x[j], places[len(places)-2].x[j] = v.from, v.to
		}
	}
	for _, at := range slices.Compact(places) {
		for layer := range p.layers {
			through = append(through, layered{at, layer})
		}
	}
	return through
}

// probe samples the residual. With several coordinates, it adds lines through the worst samples.
func (s *solver) probe(ctx context.Context, round int) (largest float64, err error) {
	coordinates := len(s.states.continuous)
	count := probes * coordinates * coordinates
	if coordinates > 1 {
		count = max(count, s.mesh.size()/s.layers/nodesPerProbe)
	}
	var samples []layered
	for _, at := range s.spreadPlaces(count, round+1) {
		for layer := range s.layers {
			samples = append(samples, layered{at, layer})
		}
	}
	t := s.newMemo(s.v, operatorShare*gainPerRound[coordinates]*s.allowed())
	residuals, err := parallel.Map(ctx, samples, func(l layered) float64 {
		return t.residual(l.at, l.layer, t.option(l.at, l.layer))
	})
	largest = slices.Max(residuals)
	for range worstLines[coordinates] {
		worst := max(slices.Index(residuals, slices.Max(residuals)), 0)
		s.through = append(s.through, samples[worst])
		residuals[worst] = 0
	}
	return largest, cmp.Or(s.Fault(), err)
}

// refit makes the mesh one that fits T(V) to an allowed error, and reports whether it could.
func (s *solver) refit(ctx context.Context, t *memo, allowed float64) (complete bool, err error) {
	coordinates := len(s.states.continuous)
	nodes := nodesPerPanel[coordinates]
	edges, complete := make([][]panels.Edge, coordinates), true
	for j, v := range s.states.continuous {
		fitter := panels.Fitter{
			From: v.from, To: v.to, Cuts: s.cuts[j], Nodes: nodes, Allowed: allowed / math.Sqrt(float64(coordinates)),
			MaxPanels: maxPanels[coordinates], Parallel: coordinates > 1,
		}
		for _, through := range s.through {
			fitter.Lines = append(fitter.Lines, t.lineThrough(through, j))
		}
		var fits bool
		if edges[j], fits, err = fitter.Edges(ctx); err != nil {
			return false, err
		}
		complete = complete && fits
	}
	limit := s.nodesWanted()
	var whole bool
	s.mesh, whole = s.affordableMesh(edges, nodes, allowed, limit)
	s.trimmed = !whole && limit < maxMeshNodes
	return complete && whole || s.trimmed, s.Fault()
}

// affordableMesh leaves out the edges that matter least, on whichever axis, until the mesh is within
// a limit or has only those that it must. It reports whether all are kept.
func (p *problem) affordableMesh(edges [][]panels.Edge, nodes int, allowed float64, limit int) (m *mesh, whole bool) {
	const growth = 1.1 // of the least misfit that earns an edge
	for least := 0.0; ; least = growth * max(least, allowed/float64(len(edges))) {
		var kept [][]float64
		for _, onAxis := range edges {
			kept = append(kept, panels.Keep(onAxis, least))
		}
		if m = p.newMesh(kept, nodes); m.size() <= limit || least > math.MaxFloat64/2 {
			return m, least == 0
		}
	}
}
