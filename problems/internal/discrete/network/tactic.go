package network

import "math"

const (
	// fewStates is the size up to which elimination is quick, however dense the equations.
	fewStates = 200
	// Sweeps are slow unless trialSweeps of them divide the error by trialGain.
	trialSweeps = 12
	trialGain   = 100
)

// tactic chooses between sweeps and elimination, whose costs cannot be known beforehand. When sweeps
// are slow, elimination may do a few times the work that they have done. If that is not enough
// they go on, until it can be allowed a few times more. So neither wastes much beside the other.
type tactic struct {
	// allowed is the work that an elimination may do, and refused the most that has not sufficed.
	allowed, refused int
}

func firstTactic(states int) tactic {
	if states <= fewStates {
		return tactic{allowed: math.MaxInt}
	}
	return tactic{}
}

// isSlow reports whether sweeps have been slow, or were never worth trying.
func (t tactic) isSlow() bool { return t.allowed > 0 }

func (t tactic) eliminates() bool { return t.allowed > t.refused }

// escalate reports whether to try elimination, after some slow sweeps over a policy.
func (t *tactic) escalate(sweeps int, policy Policy) bool {
	const (
		multiple   = 4
		mixingWork = 8 // for each state, in terms of an elimination
	)
	offer := multiple * sweeps * (countMoves(policy) + mixingWork*len(policy))
	if t.eliminates() || offer < multiple*t.refused {
		return false
	}
	t.allowed = offer
	return true
}

// A change under the floor, relative to the largest value, is mere rounding. A larger one is taken
// for that if it soon stops shrinking, and one up to the ceiling if it does for long.
const (
	noiseFloor   = 4 * Epsilon
	likelyNoise  = 16 * Epsilon
	noiseCeiling = 1e-13
)

// progress follows the changes that the sweeps of an evaluation make.
type progress struct {
	least float64
	// stalls counts the sweeps since the least change.
	stalls int
	// atTrial is the least change at the last trial, or the first change.
	atTrial float64
}

func (p *progress) record(moved float64) {
	const gain = 0.99
	p.stalls++
	if p.atTrial == 0 {
		p.least, p.atTrial, p.stalls = moved, moved, 0
	} else if moved < gain*p.least {
		p.least, p.stalls = moved, 0
	}
}

// passesTrial reports whether the sweeps since the last trial have gained enough.
func (p *progress) passesTrial() bool {
	passes := trialGain*p.least <= p.atTrial
	p.atTrial = p.least
	return passes
}

// isStuck reports whether more sweeps would be in vain.
func (p *progress) isStuck(largest float64, exact bool, memory int) bool {
	const stallsInNoise = 3
	switch {
	case exact:
		return p.stalls > 0
	case p.least <= likelyNoise*largest:
		return p.stalls > stallsInNoise
	}
	return p.stalls > 2*memory
}
