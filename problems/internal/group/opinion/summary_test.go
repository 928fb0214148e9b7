package opinion

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

// checkSummary reads the policy from its words, as a user would, and sets that against the grid.
func (c checker) checkSummary() {
	policy := c.Policy(c.t.Context())
	summary := policy.Summary
	c.t.Log(summary)
	c.checkFirstDelay(modeltest.Figure(policy.Figures, "first_delay").Number)
	last := len(c.group.units) - 1
	switch {
	case strings.HasPrefix(summary, model.Never):
		for range 20 {
			at, replaced := c.drawPlace()
			c.wantChosen(summary, at, replaced, func(set int) bool { return set == 1<<replaced })
		}
	case c.group.alike && c.group.setup > 0:
		all := 1<<len(c.group.units) - 1
		c.checkRanges(summary, 0, last, func(set int) bool { return set == all })
	case !c.group.alike && last == 1:
		_, joining, _ := strings.Cut(summary, "When another unit is replaced, ")
		for unit, words := range strings.Split(joining, "; ") {
			c.checkRanges(words, unit, 1-unit, func(set int) bool { return set == 0b11 })
		}
	}
}

// checkFirstDelay wants the delay to lose next to nothing, and an intervention
// to pay once its time has come.
func (c checker) checkFirstDelay(delay float64) {
	fine := c.truth.fine
	costs := fine.plannedCosts()
	before := int(min(delay/fine.step, float64(len(costs)-2)))
	own := min(costs[before], costs[before+1])
	doubt := math.Abs(fine.cost()/c.truth.coarse.cost()-1) +
		4*c.Snapshot.Bounds().Margin()/c.Snapshot.Cost()
	allowed := (doubt + c.truth.floor) * c.scale()
	if loss := own - slices.Min(costs[1:]); loss > allowed {
		c.t.Errorf("the first delay %v loses %.3g, and %.3g is allowed", delay, loss, allowed)
	}
	if before+1 >= fine.last || math.IsInf(delay, 1) {
		return
	}
	gap := math.Inf(1)
	for steps := before; steps <= before+1; steps++ {
		var at place
		for i := range c.group.units {
			at[i] = steps
		}
		gap = min(gap, fine.stop(at)-fine.h[fine.index(at)])
	}
	if gap > 10*allowed {
		c.t.Errorf("it plans an intervention after %v, when waiting is better by %.3g", delay, gap)
	}
}

var rangeWords = regexp.MustCompile(`between ages (\S+) and ([\d.e-]*\d)|before age ([\d.e-]*\d)|` +
	`(?:at|from) age ([\d.e-]*\d)|(every intervention|always goes)`)

// readRanges returns the ranges of ages that some words give.
func readRanges(words string) (ranges [][2]float64) {
	for _, match := range rangeWords.FindAllStringSubmatch(words, -1) {
		from, _ := strconv.ParseFloat(match[1]+match[4], 64) // 0 if there is none
		to, err := strconv.ParseFloat(match[2]+match[3], 64)
		if err != nil {
			to = math.Inf(1)
		}
		ranges = append(ranges, [2]float64{from, to})
	}
	return ranges
}

// checkRanges wants some sets to be best at just the ages that the words give, when
// all units but one have that age.
func (c checker) checkRanges(words string, unit, replaced int, meant func(set int) bool) {
	const rounding = 1e-3 // of an age in words
	ranges := readRanges(words)
	for steps := 2; steps < c.truth.fine.last && c.isCovered(unit, steps) && !c.t.Failed(); steps += 2 {
		age, inside, onEdge := float64(steps)*c.truth.fine.step, false, false
		for _, r := range ranges {
			inside = inside || r[0] <= age && age <= r[1]
			onEdge = onEdge || min(math.Abs(age-r[0]), math.Abs(age-r[1])) < rounding*age
		}
		var at place
		for i := range c.group.units {
			at[i] = steps
		}
		at[replaced] = 0
		if !onEdge {
			c.wantChosen(words, at, replaced, func(set int) bool { return meant(set) == inside })
		}
	}
}
