package group

import (
	"strings"

	"mdptui/internal/text"
	"mdptui/problems/internal/group/fleet"
)

func (p *problem) Structure() []string {
	hazards := p.describeKinds()
	if p.group.Alike() {
		hazards = describeHazard(p.units[0])
	}
	return []string{hazards, p.consequence()}
}

func describeHazard(kind *fleet.Kind) string {
	return kind.Life.DescribeHazard(kind.Life.Grid(kind.Oldest))
}

// describeKinds says how the hazards of unlike units move.
func (p *problem) describeKinds() string {
	names := map[string][]string{}
	var trends []string // in the order in which they first come
	for _, kind := range p.group.Kinds {
		trend := trendOf(kind)
		if names[trend] == nil {
			trends = append(trends, trend)
		}
		names[trend] = append(names[trend], kind.Name)
	}
	var parts []string
	for _, trend := range trends {
		which := text.List(names[trend], "and")
		if len(trends) == 1 {
			which = "every kind"
		} else if len(names[trend]) > mostNames {
			which = text.Count(len(names[trend]), "kind")
		}
		parts = append(parts, trend+" for "+which)
	}
	return "Over the ages that units reach, the hazard is " + strings.Join(parts, "; ") + "."
}

func trendOf(kind *fleet.Kind) string {
	switch {
	case kind.WearsOut && kind.NeverWears:
		return "constant"
	case kind.WearsOut:
		return "increasing"
	case kind.NeverWears:
		return "decreasing"
	}
	return "not known to be monotone"
}

// consequence says what follows from the hazards.
func (p *problem) consequence() string {
	switch {
	case p.group.NeverWears():
		return "Replacing a working unit never pays, so the units are solved one by one."
	case p.group.Setup == 0:
		return "There is no setup cost to share, so the units are solved one by one."
	case p.group.WearsOut() && p.group.Alike():
		return "The units to replace are always the oldest few."
	}
	return "Any set of units may be the best to replace."
}
