package report

import "mdptui/internal/analysis/fit"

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

func (r Solution) writeFit(p *Page) {
	if r.Fit != nil {
		p.Gap()
		p.Say("Lifetime", r.Fit.Fits[0].Text()+",", "fitted to", r.Fit.Summary()+".", fit.Caveat)
		p.Say(r.Fit.Reading())
		writeWarnings(p, r.Fit.Warnings)
	}
}

// usedFitJSON is the fit that gave a model its lifetime.
func usedFitJSON(r *fit.Result) value {
	return object(append(fitMembers(r.Fits[0]),
		member{"note", encode(fit.Caveat)}, member{"reading", encode(r.Set.Reading)}, member{"warnings", array(r.Warnings, encode)})...)
}
