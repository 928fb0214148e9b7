package repair

import "math"

// The rarity of an age is minus the logarithm of the discounted chance that a unit gets that old.
const (
	// commonplace is the rarity up to which graphs show ages.
	commonplace = 5
	// nearlyUnreachable is rare enough for the default tolerance, if the model goes no further.
	nearlyUnreachable = 21
	// unreachable is the rarity past which the model is lost in rounding.
	unreachable = 36
)

// findNear cuts the far range at the first age that is out of reach, and reports whether there
// is one. The rough path tells which failures are repaired. Without one, none is taken to be.
func (p *problem) findNear(rough *path) bool {
	const (
		shownLives = 10   // the most that graphs show for units that hardly ever fail
		manyLives  = 1e4  // up to here, an age is kept as long as some units last until it
		longAfter  = 16   // times the age from which all are replaced, which leaves a run room to err
		deadly     = 1e50 // failures in a life's time, which no unit survives
	)
	ages, conditions, life := p.far.ages, p.far.conditions, p.life.Scale
	p.near, p.trusted, p.typical = p.far, p.far.end(), min(p.far.end(), shownLives*life)
	count := rarityCount{problem: p, rough: rough}
	lastKept := math.Inf(1)
	if rough != nil && rough.replacesOldest() {
		lastKept = rough.span()
	}
	rarity := 0.0
	for i := 1; i < len(ages); i++ {
		age, cumulative := ages[i], conditions[i].cumulative
		rarity = count.advanceTo(i)
		if rarity < commonplace || cumulative < 1 && age < shownLives*life {
			p.typical = ages[min(i+1, len(ages)-1)]
		}
		if rarity < unreachable/2 {
			p.trusted = age
		}
		gone := rarity > unreachable || age > longAfter*lastKept
		if gone && !p.outlasts && (cumulative > unreachable || age > manyLives*life) {
			p.near = p.far.upTo(i)
			return true
		}
	}
	noneSurvives := p.life.Ended(p.far.end()) || p.far.last().hazard*life > deadly
	return noneSurvives || rarity > nearlyUnreachable
}

// rarityCount follows units along the far range, and errs towards their getting old.
type rarityCount struct {
	*problem
	rough     *path
	scrapped  float64 // the cumulative rate of the failures that end in a replacement
	lastShare float64 // of such failures among all, at the age before
}

// advanceTo returns the rarity of the next age of the far range, which has this index.
func (r *rarityCount) advanceTo(index int) float64 {
	age, c := r.far.ages[index], &r.far.conditions[index]
	share := 1.0
	if r.rough != nil && r.repair != nil && c.cumulative > infancy {
		share = c.repair.Survival(r.replacement - r.rough.at(age))
	}
	r.scrapped += min(share, r.lastShare) * (c.cumulative - r.far.conditions[index-1].cumulative)
	r.lastShare = share
	rarity := r.scrapped + r.discountRate*age
	if r.rough != nil && r.discountRate*age < 1 {
		rarity -= math.Log1p(age / r.life.Scale) // a rare old age may last long
	}
	return rarity
}
