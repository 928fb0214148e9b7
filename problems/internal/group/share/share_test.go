package share

import (
	"math"
	"testing"

	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/fleettest"
	"mdptui/problems/internal/modeltest"
)

func solve(t *testing.T, group *fleet.Fleet) *Bound {
	t.Helper()
	bound, err := Solve(t.Context(), group)
	if err != nil {
		t.Fatal(err)
	}
	return bound
}

func wantJustUnder(t *testing.T, got, truth, gap float64) {
	t.Helper()
	if !(got <= truth && got >= truth*(1-gap)) {
		t.Errorf("the bound is %v, want under %v by at most a share of %v", got, truth, gap)
	}
}

// The costs are those of the exact way.
func TestTheBoundIsJustUnderTheOptimalCost(t *testing.T) {
	for units, cost := range map[int]float64{2: 6.2262743, 3: 9.1494295, 4: 12.08194, 6: 17.961} {
		wantJustUnder(t, solve(t, fleettest.New(t, 1, 0.1, fleettest.Weibull(units))).Rate/0.1,
			cost, 4e-3)
	}
	wantJustUnder(t, solve(t, fleettest.New(t, 1, 0, fleettest.Weibull(3))).Rate, 1.128395, 1e-2)
}

// With free parts all units are renewed together, as one unit with their hazards added up.
func TestTheBoundIsExactForUnitsThatStayTogether(t *testing.T) {
	units := fleettest.Units{Count: 50, Failure: 5, Lifetime: "weibull(shape=2, scale=10)"}
	_, cost := modeltest.Unit{Shape: 2, Scale: 10 / math.Sqrt(50), Replacement: 3, Failure: 5}.Best()
	wantJustUnder(t, solve(t, fleettest.New(t, 3, 0, units)).Rate, cost, 1e-3)
}

func TestTheBoundIsExactForUnitsThatDoNotAge(t *testing.T) {
	group := fleettest.New(t, 2, 0.05,
		fleettest.Units{Count: 3, Replacement: 1, Failure: 4, Lifetime: "exponential(mean=7)"},
		fleettest.Units{Count: 5, Replacement: 3, Failure: 0, Lifetime: "exponential(mean=2)"})
	wantJustUnder(t, solve(t, group).Rate, 3*(2+1+4)/7.0+5*(2+3)/2.0, 1e-6)
}

// With no visits but its own, a unit is the classical age replacement.
func TestAUnitAmidNoVisitsIsDueAtItsOwnBestAge(t *testing.T) {
	group := fleettest.New(t, 1, 0.1, fleettest.Weibull(2))
	want, _ := modeltest.Unit{Shape: 2, Scale: 10, Replacement: 2, Failure: 2, Rate: 0.1}.Best()
	join, due := AmidVisits(group, group.Kinds[0], 0)
	modeltest.WantNear(t, "the due age", due, want, 0.02*want)
	if _, later := AmidVisits(group, group.Kinds[0], 0.2); !(join < due && due < later) {
		t.Errorf("it joins at %v, and is due at %v, or at %v amid visits", join, due, later)
	}
}
