package report

import (
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/render/runchart"
)

func writeWarnings(p *Page, warnings []string) {
	for _, warning := range warnings {
		p.Say("Warning:", warning)
	}
}

// Comparison is a solution with its simulated policies.
type Comparison struct {
	Solution
	Results []simulate.Result
	Counts  string
}

// JSON is the comparison for programs.
func (c Comparison) JSON() string {
	return object(member{"problem", encode(c.Spec.Kind.Name)}, member{"criterion", encode(string(c.Snapshot.Description.Criterion))},
		member{"converged", encode(c.Snapshot.Converged())}, member{"cost", c.costJSON()}, member{"counts", encode(c.Counts)},
		member{"policies", array(c.Results, func(r simulate.Result) value {
			members := []member{{"name", encode(r.Name)}, {"setting", encode(r.Setting)}, {"cost", number(r.Cost)}, {"stderr", number(r.Stderr)},
				{"saving", number(r.Saving)}, {"saving_stderr", number(r.SavingStderr)}, {"paths", encode(r.Paths)}}
			if c.Counts != "" {
				members = append(members, member{"failures", number(r.Failures)}, member{"planned", number(r.Planned)})
			}
			return object(members...)
		})}).indented()
}

// Write adds the comparison for people.
func (c Comparison) Write(p *Page) {
	p.Line(c.Spec.Name())
	c.writeFit(p)
	p.Gap()
	c.writeCost(p)
	table := runchart.Comparison(c.Results, c.Counts)
	p.Table(*table.Table)
	p.Say("The saving is what the optimal policy takes off that rule's cost.", table.Note)
	if c.Snapshot.Shortfall != "" {
		p.Say(c.outcome())
	}
}
