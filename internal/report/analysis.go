package report

import (
	"mdptui/internal/fit"
	"mdptui/internal/simulate"
	"mdptui/internal/views"
)

func fitMembers(f fit.Fit) []member {
	var parameters, intervals []member
	for i, name := range f.Law.Family.Arguments() {
		parameters = append(parameters, member{name, number(f.Law.Argument(i))})
		intervals = append(intervals, member{name, array(f.Intervals[i][:], number)})
	}
	return []member{{"law", encode(f.Law.Family.String())}, {"parameters", object(parameters...)}, {"intervals", object(intervals...)},
		{"log_likelihood", number(f.LogLikelihood)}, {"aic", number(f.AIC)}, {"lifetime", encode(f.Text())}}
}

// FitJSON is a fit's result for programs.
func FitJSON(r *fit.Result) string {
	return object(member{"records", number(r.Set.Units)}, member{"failures", number(r.Set.Failures)}, member{"rows", encode(len(r.Set.Records))},
		member{"reading", encode(r.Set.Reading)}, member{"fits", array(r.Fits, func(f fit.Fit) value { return object(fitMembers(f)...) })},
		member{"warnings", array(r.Warnings, encode)}).indented()
}

// WriteFit adds a fit's result for people.
func WriteFit(p *Page, r *fit.Result) {
	p.Say(r.Summary()+".", r.Reading())
	p.Table(*r.Table().Table)
	p.Graph(r.Chart())
	writeWarnings(p, r.Warnings)
	p.Gap()
	p.Line("For a model file:")
	p.Line(`lifetime = "` + r.Fits[0].Text() + `"`)
}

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
	table := views.Comparison(c.Results, c.Counts)
	p.Table(*table.Table)
	p.Say("The saving is what the optimal policy takes off that rule's cost.", table.Note)
	if c.Snapshot.Shortfall != "" {
		p.Say(c.outcome())
	}
}
