package crew

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/share"
)

// Simulator prices rules for one group. It may be used from several goroutines.
type Simulator struct {
	group    *fleet.Fleet
	bound    *share.Bound
	controls []*control // for each kind
	separate float64    // the sum of the units' own cost rates
	period   float64    // the longest mean stay of a kind
	turnover float64    // about how many units are put in per unit time
}

// The length of a path, in periods, and the most lives that the shortest may take.
const (
	leastPeriods, mostPeriods = 16, 4000
	mostLivesOnAPath          = 4_000_000
)

var errUneven = errors.New("some units are replaced so much more often than others that the group " +
	"cannot be simulated; solve the short-lived ones as a group of their own")

// NewSimulator returns a simulator that takes the luck out of its paths
// with the units of a lower bound.
func NewSimulator(ctx context.Context, group *fleet.Fleet, bound *share.Bound) (*Simulator, error) {
	s := &Simulator{group: group, bound: bound}
	for k, kind := range group.Kinds {
		s.separate += float64(kind.Count) * bound.Units[k].Rate
		s.period = max(s.period, s.stay(k))
		s.turnover += float64(kind.Count) / s.stay(k)
	}
	if s.leastLives() > mostLivesOnAPath {
		return nil, errUneven
	}
	const pilotLives = 10_000
	s.setControls(relief{slope: 1})
	pilot := s.run(ctx, s.firstRules()[0], Trial{Lives: pilotLives, Seed: pilotSeed}, 2)
	var fit reliefFit
	for _, path := range pilot {
		fit.merge(path.relief)
	}
	s.setControls(fit.line())
	return s, ctx.Err()
}

// stay returns about how long a unit of a kind stays in place. The mean
// of a long tail would say little.
func (s *Simulator) stay(kind int) float64 {
	return min(s.bound.Units[kind].Stay, s.group.Kinds[kind].Life.Scale)
}

// leastLives returns about how many units are put in on the shortest path that is of use.
func (s *Simulator) leastLives() float64 { return leastPeriods * s.period * s.turnover }

func (s *Simulator) setControls(guess relief) {
	s.controls = nil
	for k, kind := range s.group.Kinds {
		s.controls = append(s.controls, newControl(s.group, kind, s.bound.Units[k], guess))
	}
}

// Trial says how to simulate a rule.
type Trial struct {
	// Lives is about how many units to put in, over all paths. A large group may need more.
	Lives int
	// Seed chooses the draws. Those under FirstSeed are used to
	// choose a rule, and would flatter it.
	Seed uint64
	// Ages are those of the units at the start. Nil means all new.
	Ages []float64
}

// The seeds of the simulator's own trials, and the first that is free.
const (
	pilotSeed = iota
	tuningSeed
	FirstSeed
)

// Estimate is the simulated cost rate of a rule, or its discounted cost times ρ.
type Estimate struct {
	Rate, Stderr float64
	paths        int
	// unseen is what failures too rare to be drawn could add.
	unseen float64
}

// Upper returns a bound on the rate that is too low with a given chance.
func (e Estimate) Upper(risk float64) float64 {
	student := distuv.StudentsT{Sigma: 1, Nu: float64(e.paths - 1)}
	return e.Rate + student.Quantile(1-risk)*e.Stderr + e.unseen
}

// Price simulates a rule.
func (s *Simulator) Price(ctx context.Context, rule Rule, trial Trial) Estimate {
	const (
		leastPaths  = 24 // enough for their mean to be near normal
		fewFailures = 100
		// With no failure seen, this many more could be expected, at a risk of 1e-4.
		unseenFailures = 9
	)
	paths := s.run(ctx, rule, trial, leastPaths)
	rates, failures := make([]float64, len(paths)), 0.0
	for i, path := range paths {
		rates[i] = path.rate
		failures += path.failures
	}
	mean, deviation := stat.MeanStdDev(rates, nil)
	e := Estimate{Rate: mean, Stderr: stat.StdErr(deviation, float64(len(paths))), paths: len(paths)}
	if failures < fewFailures {
		// The control covers a failure's own cost. What it misses is under the cost of a
		// unit's stay, and each failure is one among all the stays that were drawn.
		e.unseen = unseenFailures * mean * float64(s.group.Size()) / float64(max(trial.Lives, 1))
	}
	return e
}

// meanRate is Price for a search, which needs no standard error.
func (s *Simulator) meanRate(ctx context.Context, rule Rule, lives int) float64 {
	const leastPaths = 2
	paths, sum := s.run(ctx, rule, Trial{Lives: lives, Seed: tuningSeed}, leastPaths), 0.0
	for _, path := range paths {
		sum += path.rate
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum / float64(len(paths))
}
