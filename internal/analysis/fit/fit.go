// Package fit estimates lifetime laws from failure records by maximum
// likelihood, with right censoring and left truncation.
package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/internal/analysis/records"
	"mdptui/internal/model/law"
	"mdptui/internal/num/parallel"
	"mdptui/internal/text"
)

var families = []law.Family{law.Weibull, law.Gamma, law.Lognormal, law.LogLogistic, law.Gompertz, law.Exponential}

// z95 is the normal quantile of a 95% interval.
const z95 = 1.959963984540054

// Caveat goes with every result that rests on a fitted law.
const Caveat = "The bounds cover the computation, not the fit."

// Fit is one law's estimate.
type Fit struct {
	Law law.Law
	// Intervals are 95% Wald intervals for the law's arguments, on a log scale except for mu.
	Intervals          [][2]float64
	LogLikelihood, AIC float64
}

// Text is the law, ready to paste into a model.
func (f Fit) Text() string { return f.Law.Text(8) }

// Result is the fits to one set of records, best first.
type Result struct {
	Set      *records.Set
	Fits     []Fit
	Warnings []string
	data     *likelihood
}

// Names lists the laws that can be fitted.
func Names() []string {
	names := make([]string, len(families))
	for i, family := range families {
		names[i] = family.String()
	}
	return names
}

// Records fits the named law, or every law if the name is empty.
func Records(ctx context.Context, set *records.Set, name string) (*Result, error) {
	wanted := families
	if name != "" {
		family, known := law.Named(name)
		if wanted = []law.Family{family}; !known || !slices.Contains(families, family) {
			return nil, fmt.Errorf("cannot fit the law %s; %s", text.Quote(name), text.Suggest(name, Names()))
		}
	}
	switch set.Failures {
	case 0:
		return nil, errors.New("the records hold no failures, so no law can be fitted; check the event column, or take a lifetime from the maker's data")
	case 1:
		return nil, errors.New("the records hold a single failure, which cannot show how the hazard changes with age; a fit needs at least 2, and 10 or more to be of use")
	}
	if !slices.ContainsFunc(set.Records, func(r records.Record) bool { return r.Time > r.Entry && r.Count > 0 }) {
		return nil, errors.New("entry equals time in every row, so no unit was watched for any time; check the entry column, or give --entry-column none")
	}
	r := &Result{Set: set, data: newLikelihood(set)}
	fits, err := parallel.Map(ctx, wanted, r.data.fit)
	if err != nil {
		return nil, err
	}
	for i, f := range fits {
		if f != nil {
			r.Fits = append(r.Fits, *f)
		} else {
			r.Warnings = append(r.Warnings, fmt.Sprintf("No %s law is listed: its likelihood has no maximum within the law's usual range.", wanted[i]))
		}
	}
	// The exponential law always has a maximum, and would say the opposite of such records.
	if name == "" && r.data.spread < 0.01 && fits[0] == nil && len(r.Fits) == 1 {
		return nil, fmt.Errorf("the failures all come at age %s or very near it, so units wear out sharply, but the spread of their lives cannot be estimated; "+
			"add records of other ages, or type a narrow law yourself", text.Number(r.data.failures[0].age, 6))
	}
	if len(r.Fits) == 0 {
		return nil, errors.New("the likelihood has no maximum on these records, for a shape between 1e-4 and 1e4; try another law, or add records of other ages")
	}
	slices.SortStableFunc(r.Fits, func(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) })
	weibull := fits[0]
	if wanted[0] != law.Weibull {
		weibull = r.data.fit(law.Weibull)
	}
	r.Warnings = append(r.warnings(weibull), r.Warnings...)
	return r, nil
}

func (l *likelihood) fit(family law.Family) *Fit {
	f := new(Fit)
	if family == law.Exponential {
		mean := l.exposure(law.Law{Family: family, A: 1}) / l.count
		margin := math.Exp(z95 / math.Sqrt(l.count))
		f.Law, f.Intervals = law.Law{Family: family, A: mean}, [][2]float64{{mean / margin, mean * margin}}
	} else {
		p, covariance, found := l.maximise(family)
		if !found {
			return nil
		}
		f.Law = l.lawAt(family, p)
		f.Intervals = [][2]float64{l.interval(family, p, covariance, 0), l.interval(family, p, covariance, 1)}
	}
	if _, err := law.ParseLifetime(f.Text()); err != nil {
		return nil
	}
	f.LogLikelihood = l.of(f.Law)
	f.AIC = 2*float64(len(f.Intervals)) - 2*f.LogLikelihood
	return f
}

// interval carries the covariance over to one of the law's arguments, by the delta method.
func (l *likelihood) interval(family law.Family, p point, covariance [2][2]float64, argument int) [2]float64 {
	scale, back := math.Log, math.Exp
	if family.Arguments()[argument] == "mu" {
		scale = func(x float64) float64 { return x }
		back = scale
	}
	at := func(p point) float64 { return scale(l.lawAt(family, p).Argument(argument)) }
	const h = 1e-6
	gx, gy := (at(p.plus(h, 0))-at(p.plus(-h, 0)))/(2*h), (at(p.plus(0, h))-at(p.plus(0, -h)))/(2*h)
	margin := z95 * math.Sqrt(gx*gx*covariance[0][0]+2*gx*gy*covariance[0][1]+gy*gy*covariance[1][1])
	return [2]float64{back(at(p) - margin), back(at(p) + margin)}
}

func (r *Result) warnings(weibull *Fit) (warnings []string) {
	if r.Set.Failures < 20 {
		warnings = append(warnings, fmt.Sprintf("The data are thin: only %.0f failures. Try the ends of the intervals before deciding.", r.Set.Failures))
	}
	if weibull != nil && weibull.Intervals[0][0] <= 1 {
		shape := weibull.Intervals[0]
		warnings = append(warnings, fmt.Sprintf("The data do not show wear-out: the Weibull shape lies between %s and %s, and only above 1 does a planned replacement prevent failures.",
			text.Number(shape[0], 3), text.Number(shape[1], 3)))
	}
	if len(r.Fits) > 1 && r.Fits[1].AIC-r.Fits[0].AIC < 2 {
		warnings = append(warnings, fmt.Sprintf("The %s law fits about as well as the %s; see whether it leads to the same decision.", r.Fits[1].Law.Family, r.Fits[0].Law.Family))
	}
	return warnings
}
