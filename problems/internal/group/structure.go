package group

import (
	"fmt"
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
	var names [4][]string
	trends := [len(names)]string{"constant", "increasing", "decreasing", "not known to be monotone"}
	for _, kind := range p.group.Kinds {
		trend := 3
		switch {
		case kind.WearsOut && kind.NeverWears:
			trend = 0
		case kind.WearsOut:
			trend = 1
		case kind.NeverWears:
			trend = 2
		}
		names[trend] = append(names[trend], kind.Name)
	}
	var parts []string
	for trend, list := range names {
		switch {
		case len(list) == len(p.group.Kinds):
			parts = append(parts, trends[trend]+" for every kind")
		case len(list) > mostNames:
			parts = append(parts, fmt.Sprintf("%s for %d kinds", trends[trend], len(list)))
		case len(list) > 0:
			parts = append(parts, trends[trend]+" for "+text.List(list, "and"))
		}
	}
	return "Over the ages that units reach, the hazard is " + strings.Join(parts, "; ") + "."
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
