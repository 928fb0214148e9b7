package proof

import (
	"context"
	"math"
	"sync/atomic"

	"mdptui/engine"
	"mdptui/internal/num/interval"
	"mdptui/internal/num/parallel"
)

// Shares of the allowed residual.
const (
	// A cell's enclosure is good enough if it is within enoughShare, or adds no more
	// than slopShare to what the residual is at its ends.
	enoughShare = 0.9
	slopShare   = 0.3
	// Where the residual itself is too large, the enclosure may exceed it by this share of it.
	excessShare = 0.25
	// tableShare is for the slack of the profiles that a proof starts from.
	tableShare = 2e-3
)

const (
	// A first pass is roughFactor times looser. The full one takes over roughWork times its work.
	roughFactor = 100
	roughWork   = 8
	// mostWork bounds a pass, to about 20 seconds of one core.
	mostWork = 80_000_000
)

// inspector encloses a certificate's residual at points, and over the cells between them.
// N is what it knows at a point.
type inspector[N any] interface {
	// node examines a state, as the end of a cell that lies in one of the parts.
	node(part int, x float64) N
	// residual encloses the residual at a node, and gives a size that T(V) − V has at least.
	residual(n N) (residual interval.Interval, plain float64)
	// work is about the time that a node and its cell take, in units of which mostWork is the limit.
	work(n N) int
	// between encloses the residual at every state from one node to another.
	// It may give up, and return all numbers, if the result would be larger in size than room.
	between(part int, a, b N, room float64) interval.Interval
}

// survey is what is proved of a residual over all states.
type survey struct {
	residual interval.Interval
	// worstAt is near the state where the enclosure is largest.
	worstAt float64
	// atNodes is the largest size that the residual is shown to reach,
	// and plain that of T(V) − V, which is in other units.
	atNodes, plain float64
	// unfinished is set if the work ran out before the residual was as narrow as was asked.
	unfinished bool
	work       int64
}

func emptySurvey() survey { return survey{residual: interval.Span(math.Inf(1), math.Inf(-1))} }

// include takes in the enclosure of the residual around a state.
func (s *survey) include(residual interval.Interval, at float64) {
	if residual.IsEmpty() {
		residual = interval.Entire()
	}
	if s.residual.IsEmpty() || residual.Mag() > s.residual.Mag() {
		s.worstAt = at
	}
	s.residual = s.residual.Hull(residual)
}

// proof returns bounds on the cost with what kept them wide, given the worst state in words.
func (s *survey) proof(cost engine.Interval, allowed float64, place string) engine.Proof {
	proof := engine.Proof{Cost: cost}
	switch {
	case s.atNodes > allowed/2:
		proof.Obstacle = "the solver's function does not fit the model closely enough near " + place
		proof.Residual = s.plain
	case s.unfinished:
		proof.Obstacle = "it would take too long at this tolerance; ask for a looser one"
	default:
		proof.Obstacle = "the model changes too sharply to be enclosed closely near " + place
	}
	return proof
}

// refinement halves cells until the residual's enclosure is narrow on each.
type refinement[N any] struct {
	inspector inspector[N]
	parts     []interval.Interval
	allowed   float64 // the size of residual that meets the tolerance
}

// run surveys all the parts. A rough pass goes first, which is the result if
// it shows that the residual is too large, or if the full pass would take too much work.
func (r refinement[N]) run(ctx context.Context) (survey, error) {
	rough, err := r.pass(ctx, roughFactor*r.allowed)
	hopeless := rough.unfinished || rough.atNodes > r.allowed
	if err != nil || hopeless || rough.residual.Mag() <= enoughShare*r.allowed {
		return rough, err
	}
	if rough.work*roughWork > mostWork {
		rough.unfinished = true
		return rough, nil
	}
	full, err := r.pass(ctx, r.allowed)
	if full.unfinished {
		rough.unfinished = true
		return rough, err
	}
	return full, err
}

func (r refinement[N]) pass(ctx context.Context, allowed float64) (survey, error) {
	var work atomic.Int64
	found := make([]survey, len(r.parts))
	err := parallel.Each(ctx, len(r.parts), func(part int) {
		h := halving[N]{inspector: r.inspector, part: part, allowed: allowed, survey: emptySurvey()}
		h.spent = func(more int) bool { return work.Add(int64(more)) > mostWork || ctx.Err() != nil }
		cell := r.parts[part]
		if h.spent(0) {
			found[part] = survey{residual: interval.Entire(), unfinished: true}
			return
		}
		h.cover(cell, h.visit(cell.Lo), h.visit(cell.Hi))
		found[part] = h.survey
	})
	all := emptySurvey()
	all.work = work.Load()
	for _, s := range found {
		all.include(s.residual, s.worstAt)
		all.atNodes, all.plain = max(all.atNodes, s.atNodes), max(all.plain, s.plain)
		all.unfinished = all.unfinished || s.unfinished
	}
	return all, err
}

// halving is the refinement of one part.
type halving[N any] struct {
	inspector inspector[N]
	survey
	part    int
	allowed float64
	// spent counts more work, and reports whether that is too much.
	spent func(more int) bool
}

func (h *halving[N]) visit(x float64) N {
	n := h.inspector.node(h.part, x)
	residual, plain := h.inspector.residual(n)
	if !residual.IsEmpty() {
		h.atNodes, h.plain = max(h.atNodes, residual.Abs().Lo), max(h.plain, plain)
	}
	return n
}

func (h *halving[N]) cover(cell interval.Interval, a, b N) {
	first, _ := h.inspector.residual(a)
	last, _ := h.inspector.residual(b)
	ends := first.Hull(last)
	if !ends.IsBounded() || cell.IsAtom() {
		h.include(h.inspector.between(h.part, a, b, math.Inf(1)), cell.Mid())
		return
	}
	near := ends.Add(interval.Within(slopShare*h.allowed + excessShare*ends.Mag()))
	enough := enoughShare * h.allowed
	worst := h.residual
	if !worst.IsEmpty() && worst.Mag() > 2*max(h.allowed, h.atNodes) {
		enough = worst.Mag() // one cell has missed the tolerance for good, so no other need do better
	}
	enclosure := h.inspector.between(h.part, a, b, max(enough, near.Mag()))
	switch {
	case enclosure.Mag() <= enough, enclosure.Intersect(near) == enclosure:
		h.include(enclosure, cell.Mid())
	case h.spent(h.inspector.work(a)):
		h.unfinished = true
		h.include(enclosure, cell.Mid())
	default:
		mid := cell.Mid()
		middle := h.visit(mid)
		h.cover(interval.Span(cell.Lo, mid), a, middle)
		h.cover(interval.Span(mid, cell.Hi), middle, b)
	}
}
