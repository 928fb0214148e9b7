package crew

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"mdptui/internal/num/parallel"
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

// NewSimulator returns a simulator that takes the luck out of its paths with the units of a lower bound.
func NewSimulator(ctx context.Context, group *fleet.Fleet, bound *share.Bound) (*Simulator, error) {
	s := &Simulator{group: group, bound: bound}
	for k, kind := range group.Kinds {
		unit := bound.Units[k]
		stay := min(unit.Stay, kind.Life.Scale) // the mean of a long tail says little
		s.separate += float64(kind.Count) * unit.Rate
		s.period = max(s.period, stay)
		s.turnover += float64(kind.Count) / stay
	}
	if s.LeastLives() > mostLivesOnAPath {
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

// LeastLives returns about how many units are put in on the shortest path that is of use.
func (s *Simulator) LeastLives() float64 { return leastPeriods * s.period * s.turnover }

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
	// Seed chooses the draws. Those under FirstSeed are used to choose a rule, and would flatter it.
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

// run follows independent paths. They are as long as the trial affords, and as the discount makes worthwhile.
func (s *Simulator) run(ctx context.Context, rule Rule, trial Trial, leastPaths int) []tally {
	const (
		settling = 0.3 // the share of a path that is left to settle
		// A path ends some periods after the discount has fallen by this exponent.
		discounted, periodsAfter = 9, 4
	)
	affordable := float64(trial.Lives) / float64(leastPaths) / s.turnover
	length := min(max(affordable, leastPeriods*s.period), mostPeriods*s.period)
	length = min(length, discounted/s.group.DiscountRate+periodsAfter*s.period)
	lives := length*s.turnover + float64(s.group.Size())
	tallies := make([]tally, max(int(float64(trial.Lives)/lives), leastPaths))
	_ = parallel.Each(ctx, len(tallies), func(i int) { // the caller asks ctx whether it was stopped
		random := rand.New(rand.NewPCG(scatter(trial.Seed), scatter(uint64(i))))
		// Random ends cancel any cycle in the cost.
		settled := length * settling * (0.5 + random.Float64())
		end := settled + length*(1-settling)*(0.8+0.4*random.Float64())
		service := NewService(s.group, rule, trial.Ages, random)
		tallies[i] = s.newPath(service).follow(ctx, settled, end)
	})
	return tallies
}

// scatter spreads small numbers over all bits, by the golden ratio.
func scatter(x uint64) uint64 { return (x + 1) * 0x9e3779b97f4a7c15 }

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
