package repair_test

import "testing"

func TestTheMonotoneCheckRefusesAHazardThatFalls(t *testing.T) {
	run := kinds.Open(t, "repair", "lifetime=lognormal(mu=2, sigma=0.5)")
	run.WantRefusal("iterate 5; bound monotone", "hazard falls")
}
