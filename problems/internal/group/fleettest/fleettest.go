// Package fleettest makes groups for the tests of the packages beside it.
package fleettest

import (
	"testing"

	"mdptui/internal/model/law"
	"mdptui/problems/internal/group/fleet"
)

// Units is a kind as a test writes it.
type Units struct {
	Count                int
	Replacement, Failure float64
	Lifetime             string
}

// Weibull returns some units of the thesis's example.
func Weibull(count int) Units { return Units{count, 1, 2, "weibull(shape=2, scale=10)"} }

// New returns a group whose kinds have been surveyed.
func New(t testing.TB, setup, discountRate float64, kinds ...Units) *fleet.Fleet {
	t.Helper()
	group := &fleet.Fleet{Setup: setup, DiscountRate: discountRate}
	for _, units := range kinds {
		life, err := law.ParseLifetime(units.Lifetime)
		if err != nil {
			t.Fatal(err)
		}
		kind := &fleet.Kind{
			Count: units.Count, Replacement: units.Replacement, Failure: units.Failure, Life: life,
		}
		if err := kind.Survey(setup, discountRate); err != nil {
			t.Fatal(err)
		}
		group.Kinds = append(group.Kinds, kind)
	}
	return group
}
