// Package share bounds the cost of a group from below, by sharing the setup
// cost C out among the units so that each can be solved on its own.
//
// Give each unit a share of C, with a sum of C. A unit on its own pays all of C
// when it fails, and only its share when it is replaced by plan, so that no
// intervention is charged more than it costs. Let h be its cost by age, over
// that of a new unit. Where h is above the price K of a new unit, the excess is
// what the unit gains by going along with another's failure. That is at most
// its share; call it the fraction s of that.
//
// The one term that ties the units together is that gain times the other's
// hazard λ. For any function L, which may be chosen for each pair of units,
//
//	λ·s ≤ ∫₀ˢ L(σ) dσ + ∫₀¹ max(λ − L(σ), 0) dσ
//
// and the right side separates. The unit that gains sees chances to go along at
// the rate L(s), and the unit that fails gets a rebate while its hazard is above
// L. So the sum of the units' own costs is a lower bound, whatever the shares
// and the functions L. They are chosen only to make it high.
//
// With L = 0 or L = ∞ this is the plain bound, in which a chance to go along is
// always there. The best L makes the bound exact if the units are always
// renewed together, as well as in the limit of a large group.
package share
