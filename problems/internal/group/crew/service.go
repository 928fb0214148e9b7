package crew

import (
	"math"
	"math/rand/v2"
	"slices"

	"mdptui/problems/internal/group/fleet"
)

// Service is the units of a group in use under a rule, on one random path.
type Service struct {
	// Now is the time of the last visit.
	Now float64

	group    *fleet.Fleet
	rule     Rule
	random   *rand.Rand
	units    []unit
	blocks   []times // the earliest of each run of blockSize units
	removals []Removal
}

// blockSize is about the root of the largest group: a visit looks at every
// block, and at the units of only those in which something happens.
const blockSize = 32

type unit struct {
	times
	kind       int
	born, life float64
}

// times are those at which a unit calls a visit, by failing or being due,
// and from which it goes at any.
type times struct{ calls, goes float64 }

var noTimes = times{math.Inf(1), math.Inf(1)}

func (t *times) include(other times) {
	if other.calls < t.calls {
		t.calls = other.calls
	}
	if other.goes < t.goes {
		t.goes = other.goes
	}
}

// Removal is a unit that a visit replaces.
type Removal struct {
	// Unit is its place in the group, and Kind its index among the group's kinds.
	Unit, Kind int
	Age        float64
	Failed     bool
}

// NewService starts a path at time 0. The units have the given ages, or are new if that is nil.
func NewService(group *fleet.Fleet, rule Rule, ages []float64, random *rand.Rand) *Service {
	s := &Service{group: group, rule: rule, random: random, units: make([]unit, 0, group.Size())}
	s.blocks = slices.Repeat([]times{noTimes}, (cap(s.units)+blockSize-1)/blockSize)
	for k, kind := range group.Kinds {
		for range kind.Count {
			i, u := len(s.units), unit{kind: k}
			if ages == nil || ages[i] == 0 {
				s.renew(&u)
			} else {
				u.born = -ages[i]
				u.life = max(kind.Life.Age(kind.Life.Cumulative(ages[i])+random.ExpFloat64()), ages[i])
				s.schedule(&u)
			}
			s.units = append(s.units, u)
			s.blocks[i/blockSize].include(u.times)
		}
	}
	return s
}

func (s *Service) renew(u *unit) {
	u.born, u.life = s.Now, s.group.Kinds[u.kind].Life.Draw(s.random)
	s.schedule(u)
}

func (s *Service) schedule(u *unit) {
	const rounding = 1e-9 // of a period, so that a unit put in at a multiple waits for the next
	u.calls = max(u.born+min(u.life, s.rule.Due[u.kind]), s.Now)
	if s.rule.Every > 0 {
		u.calls = min(u.calls, (math.Floor(s.Now/s.rule.Every+rounding)+1)*s.rule.Every)
	}
	u.goes = min(u.calls, u.born+s.rule.Join[u.kind])
}

// Next returns the time of the next visit, which may be +Inf.
func (s *Service) Next() float64 {
	earliest := noTimes
	for _, block := range s.blocks {
		earliest.include(block)
	}
	return earliest.calls
}

// Visit makes the visit at the time that Next gave, and returns what it
// replaces. That list is good until the next call.
func (s *Service) Visit(now float64) []Removal {
	s.Now, s.removals = now, s.removals[:0]
	for b := range s.blocks {
		if s.blocks[b].goes > now {
			continue
		}
		earliest := noTimes
		for i := b * blockSize; i < min((b+1)*blockSize, len(s.units)); i++ {
			u := &s.units[i]
			if u.goes <= now {
				s.removals = append(s.removals, u.removal(i, now))
				s.renew(u)
			}
			earliest.include(u.times)
		}
		s.blocks[b] = earliest
	}
	return s.removals
}

func (u *unit) removal(place int, now float64) Removal {
	if u.born+u.life <= now {
		return Removal{place, u.kind, u.life, true}
	}
	return Removal{place, u.kind, now - u.born, false}
}
