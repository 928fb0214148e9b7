package proof_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
	"mdptui/problems/internal/proof"
)

func gammaChance(shape, x float64) float64 { return mathext.GammaIncReg(shape, x) }

// integral integrates a weight times the survival from 0 to an end, on cells that
// shrink toward 0 and toward each kink.
func (l knownLaw) integral(weight func(x float64) float64, end float64) float64 {
	edges := []float64{0, end}
	for _, from := range append([]float64{0}, l.kinks...) {
		for gap := end; gap > 1e-9*min(end, 1); gap /= 1.6 {
			edges = append(edges, min(from, end), min(from+gap, end))
		}
	}
	slices.Sort(edges)
	edges, sum := slices.Compact(edges), 0.0
	for i := 1; i < len(edges); i++ {
		integrand := func(x float64) float64 { return weight(x) * l.survival(x) }
		sum += quad.Fixed(integrand, edges[i-1], edges[i], 24, quad.Legendre{}, 0)
	}
	return sum
}

func one(float64) float64 { return 1 }

// presentValue turns a cost rate into the cost that a model reports.
func presentValue(rate, discountRate float64) float64 {
	if discountRate == 0 {
		return rate
	}
	return rate / discountRate
}

// Classical age replacement has a closed form for each age, whose least is found by search.
func TestAgeReplacementUnderEachLaw(t *testing.T) {
	forEachLaw(t, func(t *testing.T, d dice) {
		life, discountRate := d.law(d.family, 10), d.orZero(0.01, 0.2)
		replacement, failure := d.between(1, 10), d.between(1, 100)
		discount := func(age float64) float64 { return math.Exp(-discountRate * age) }
		rateAt := func(age float64) float64 {
			time := life.integral(discount, age)
			ended := 1 - discountRate*time // the mean discount at the end of a life
			return (replacement*ended + failure*(ended-discount(age)*life.survival(age))) / time
		}
		best := 1e6
		for age := 0.1; age < 200; age *= 1.2 {
			if rateAt(age) < rateAt(best) {
				best = age
			}
		}
		for stride := 0.1; stride > 1e-10; stride /= 2 {
			for _, age := range []float64{best * (1 - stride), best * (1 + stride)} {
				if rateAt(age) < rateAt(best) {
					best = age
				}
			}
		}
		spec := kinds.Text(t, minimalRepair, "repair_cost=none", "lifetime="+life.text,
			modeltest.Set("discount_rate", discountRate),
			modeltest.Set("replacement_cost", replacement),
			modeltest.Set("failure_cost", failure))
		wantProved(t, spec, 1e-7, presentValue(rateAt(best), discountRate), 1e-9)
	})
}

// A unit that does not age costs λ·(κ + E min(r, K)) for each unit of time, whether
// its problem is repair or wear.
func TestRepairCostsUnderEachLaw(t *testing.T) {
	forEachLaw(t, func(t *testing.T, d dice) {
		cost, discountRate, replacement := d.law(d.family, 4), d.orZero(0.01, 0.2), d.between(2, 8)
		settings := []string{
			"repair_cost=" + cost.text,
			modeltest.Set("discount_rate", discountRate),
			modeltest.Set("replacement_cost", replacement),
		}
		repairs := cost.integral(one, replacement)
		ageless := kinds.Text(t, minimalRepair, append(settings, "lifetime=exponential(mean=2)")...)
		wantProved(t, ageless, 1e-7, presentValue((1+repairs)/2, discountRate), 1e-9)
		step := d.law(d.IntN(families), 0.2)
		worn := kinds.Text(t, wearTie, append(settings, "wear_step="+step.text)...)
		wantProved(t, worn, 1e-6, presentValue(repairs, discountRate), 1e-9)
	})
}

// renewals returns the discounted count of the values of a law that start before their sum
// reaches an end, and how far off that may be. It solves the renewal equation on two grids.
func (l knownLaw) renewals(end, discountRate float64) (count, slack float64) {
	onGrid := func(cells int) float64 {
		width := end / float64(cells)
		chances, counts := make([]float64, cells), make([]float64, cells+1)
		counts[0] = 1
		for n := range cells {
			x := float64(n) * width
			chances[n] = (l.survival(x) - l.survival(x+width)) * math.Exp(-discountRate*(x+width/2))
			sum := 1 + chances[0]*counts[n]/2
			for j := 1; j <= n; j++ {
				sum += chances[j] * (counts[n-j] + counts[n+1-j]) / 2
			}
			counts[n+1] = sum / (1 - chances[0]/2)
		}
		return counts[cells]
	}
	coarse, fine := onGrid(1500), onGrid(3000)
	return fine, 1e-7 + math.Abs(coarse/fine-1)
}

// If repairs cost 10 up to some wear, and are ruinous past it, a unit lasts a known number of failures.
func TestWearStepsUnderEachLaw(t *testing.T) {
	forEachLaw(t, func(t *testing.T, d dice) {
		step, limit := d.law(d.family, 0.2), d.between(0.2, 0.8)
		failures, slack := step.renewals(limit, 0)
		spec := kinds.Text(t, wearTie, "wear_step="+step.text,
			fmt.Sprintf("repair_cost=10 + 1e6*(s > %v)", limit))
		wantProved(t, spec, 1e-4, 10+90/failures, slack)
	})
}

// With free failures no replacement is planned, and the cost is K for each unit that goes in.
func TestHorizonRenewalsUnderEachLaw(t *testing.T) {
	forEachLaw(t, func(t *testing.T, d dice) {
		life, discountRate, horizon := d.law(d.family, 10), d.orZero(0.01, 0.2), d.between(5, 30)
		units, slack := life.renewals(horizon, discountRate)
		spec := kinds.Text(t, uniformHorizon, "failure_cost=0", "lifetime="+life.text,
			modeltest.Set("discount_rate", discountRate), modeltest.Set("horizon", horizon))
		wantProved(t, spec, 1e-5, 26*units, slack)
	})
}

// Whatever function a proof is given, and however loose its tolerance, it must hold the
// cost that the solver finds. The two share no code, so this tests each against the other.
func TestProofsFromRoughFunctionsHoldTheCost(t *testing.T) {
	forEachLaw(t, func(t *testing.T, d dice) {
		for _, source := range []string{d.repairModel(), d.horizonModel(), d.wearModel()} {
			spec := kinds.Text(t, source)
			solved := modeltest.Start(t, spec).Do("solve 1e-2").Snapshot
			steps := fmt.Sprintf("mesh %d; order %d; iterate 4", 4+d.IntN(9), 1+d.IntN(4))
			rough := modeltest.Start(t, spec).Do(steps).Snapshot
			for _, v := range []engine.Value{rough.Value, solved.Value} {
				found, err := solved.Problem.(engine.Prover).Prove(context.Background(), v, 0.1)
				apart := found.Cost.Lower > solved.Bounds().Upper || found.Cost.Upper < solved.Bounds().Lower
				if err != nil || apart {
					t.Errorf("%v against %v (%v) for\n%s", found.Cost, solved.Bounds(), err, source)
				}
			}
		}
	})
}

func TestCellsHoldTheResidualWithinThem(t *testing.T) {
	forEachLaw(t, func(t *testing.T, d dice) {
		for i, source := range []string{d.horizonModel(), d.wearModel()} {
			cells := [...]int{100, 3}[i] // a cell of wear takes far longer
			spec := kinds.Text(t, source)
			steps := d.oneOf("solve 1e-2", "mesh 7; order 2; iterate 9", "mesh 6; order 4; iterate 3")
			s := modeltest.Start(t, spec).Do(steps).Snapshot
			wantCellsHold(t, spec, s.Value, d.Rand, cells)
		}
	})
}

func wantCellsHold(t *testing.T, spec model.Spec, v engine.Value, random *rand.Rand, cells int) {
	t.Helper()
	problem := modeltest.Start(t, spec).Do("").Model.(interface{ Prover() engine.Prover })
	if err := proof.CheckCells(problem.Prover(), v, random, cells); err != nil {
		t.Errorf("%v for\n%s", err, spec.TOML(false))
	}
}

// In a random model, a bound that is too small on one sag is covered by the others. In each
// of these, the residual turns within some cells because of one sag alone.
func TestEachSagIsBounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	curve := func(to float64, coef ...float64) engine.Value {
		piece := approx.Piece{To: to}
		copy(piece.Coef[:], coef)
		return engine.Value{Shape: &approx.Curve{Pieces: []approx.Piece{piece}}, Rate: 1}
	}
	for _, settings := range [][]string{
		{"wear_step=uniform(min=0.05, max=0.06)", "repair_cost=1 - (s - 0.5)^2"},
		{"wear_step=uniform(min=0.05, max=0.06)", "repair_cost=1 - abs(s - 0.5)"},
		{"wear_step=normal(mean=0.1, sd=0.01)", "repair_cost=1 + (abs(s - 0.5) < 0.01)"},
		{"wear_step=uniform(min=1, max=2)", "repair_cost=1 - (s0 - 0.2)^2 - abs(s0 - 0.7)/9"},
		{"wear_step=uniform(min=0, max=0.01 + max(0, 0.4 - 20*(s - 0.3)^2))", "repair_cost=s"},
		{"wear_step=exponential(mean=0.01 + 0.2*exp(-((s - 0.3)/0.1)^2))", "repair_cost=s"},
	} {
		wantCellsHold(t, kinds.Text(t, wearTie, settings...), curve(1), random, 60)
	}
	// The operating cost holds the best delay near 1, and V ripples.
	steep := kinds.Text(t, uniformHorizon, "lifetime=exponential(mean=50)", "operating_cost=40*t^9")
	for _, ripple := range []float64{-300, 300} {
		wantCellsHold(t, steep, curve(16, 500, -400, ripple, -2*ripple, ripple), random, 300)
	}
}
