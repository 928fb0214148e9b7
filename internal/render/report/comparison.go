package report

import (
	"slices"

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
	// Counts says over what the failures and planned replacements are counted. It is empty if they are not.
	Counts string
}

// JSON is the comparison for programs.
func (c Comparison) JSON() string {
	members := []member{
		{"problem", encode(c.Spec.Kind.Name)},
		{"criterion", encode(string(c.Snapshot.Description.Criterion))},
		{"converged", encode(c.Snapshot.Converged())},
		{"cost", c.costJSON()},
		{"counts", encode(c.Counts)},
		{"policies", array(c.Results, c.resultJSON)},
		{"warnings", array(c.allWarnings(), encode)},
	}
	return object(append(members, c.fitMember()...)...).indented()
}

func (c Comparison) resultJSON(r simulate.Result) value {
	members := []member{
		{"name", encode(r.Name)}, {"setting", encode(r.Setting)},
		{"cost", number(r.Cost)}, {"stderr", number(r.Stderr)},
		{"saving", number(r.Saving)}, {"saving_stderr", number(r.SavingStderr)},
		{"paths", encode(r.Paths)},
	}
	if c.Counts != "" {
		members = append(members, member{"failures", number(r.Failures)}, member{"planned", number(r.Planned)})
	}
	return object(members...)
}

// Write adds the comparison for people.
func (c Comparison) Write(p *Page) {
	p.Line(c.Spec.Name())
	c.writeFit(p)
	p.Gap()
	c.writeCost(p)
	results, subject := slices.Clone(c.Results), "the optimal policy"
	if c.Snapshot.Plan != nil { // whose rule is only near the optimum
		results[0].Name, subject = "recommended", "the recommended policy"
	}
	table := runchart.Comparison(results, c.Counts)
	p.Table(*table.Table)
	p.Say("The saving is what "+subject+" takes off that rule's cost.", table.Note)
	if c.Snapshot.Shortfall != "" {
		p.Say(c.outcome())
	}
}
