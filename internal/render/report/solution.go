package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"mdptui/engine"
	"mdptui/internal/analysis/fit"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/runchart"
	"mdptui/internal/text"
)

const noPolicy = "No iteration was completed, so there is no policy to give."

// Solution is a run's result.
type Solution struct {
	Spec     model.Spec
	Snapshot *engine.Snapshot
	// States are those of --at, as typed and as read.
	Typed  []string
	States [][]float64
	// Fit is set if the lifetime came from records.
	Fit *fit.Result
}

func (r Solution) costJSON() value {
	s := r.Snapshot
	return object(member{"value", number(s.Cost())}, member{"lower", number(s.Bounds().Lower)}, member{"upper", number(s.Bounds().Upper)},
		member{"kind", encode(phrase.Kind(s))}, member{"per_unit_time", number(model.AnswerOf(s).Rate())})
}

// advice returns the policy at each of the States.
func (r Solution) advice() (all []model.Advice) {
	if len(r.States) == 0 {
		return nil
	}
	advise := model.AnswerOf(r.Snapshot).Adviser()
	for _, state := range r.States {
		all = append(all, advise(state))
	}
	return all
}

// JSON is the result for programs.
func (r Solution) JSON() string {
	s, m := r.Snapshot, model.AnswerOf(r.Snapshot)
	policy := model.Policy{Summary: noPolicy}
	if len(s.Iterations) > 0 {
		policy = m.Policy(context.Background())
	}
	at := make([]value, len(r.States))
	for i, advice := range r.advice() {
		band := m.Band(advice)
		at[i] = object(slices.Concat(
			[]member{{"state", encode(r.Typed[i])}, {"value", number(advice.Value)}, {"lower", number(band.Lower)}, {"upper", number(band.Upper)}},
			figures(advice.Figures), []member{{"advice", encode(advice.Sentence)}})...)
	}
	epsilon, check := null, null
	if s.Check != nil {
		epsilon, check = number(s.Check.Loss), checkJSON(s)
	}
	members := []member{
		{"problem", encode(r.Spec.Kind.Name)}, {"title", encode(r.Spec.Texts[model.Title.Key])},
		{"criterion", encode(string(s.Description.Criterion))}, {"converged", encode(s.Converged() && s.Shortfall == "")}, {"tolerance", number(s.Tolerance)},
		{"cost", r.costJSON()}, {"epsilon", epsilon}, {"summary", encode(policy.Summary)}, {"policy", object(figures(policy.Figures)...)},
		{"at", array(at, func(v value) value { return v })}, {"structure", array(m.Structure(), encode)},
		{"iterations", array(s.Iterations, iterationJSON)}, {"check", check}, {"steps", array(s.Steps, encode)},
	}
	if s.Shortfall != "" {
		members = append(members, member{"reason", encode(s.Shortfall)})
	}
	if r.Fit != nil {
		members = append(members, member{"fit", usedFitJSON(r.Fit)})
	}
	return object(members...).indented()
}

func iterationJSON(row engine.Iteration) value {
	return object(member{"points", encode(row.Points)}, member{"order", encode(row.Order)}, member{"method", encode(string(row.Method))},
		member{"rise", number(row.Rise)}, member{"fall", number(row.Fall)}, member{"value", number(row.Value)})
}

func checkJSON(s *engine.Snapshot) value {
	c := s.Check
	interval := func(i engine.Interval) value {
		return object(member{"lower", number(i.Lower)}, member{"upper", number(i.Upper)})
	}
	members := []member{
		{"delta_minus", number(c.DeltaMinus)}, {"delta_plus", number(c.DeltaPlus)}, {"eps_minus", number(c.EpsMinus)}, {"eps_plus", number(c.EpsPlus)},
		{"n0", number(c.N0)}, {"alpha1", number(c.Alpha1)}, {"eta_minus", number(c.EtaMinus)}, {"eta_plus", number(c.EtaPlus)},
		{"eps0", number(c.Eps0)}, {"fitted_loss", number(c.FittedLoss)}, {"theorem", interval(c.Theorem)}, {"stage_count", interval(c.StageCount)},
	}
	if s.Cut.MinDelay > 0 {
		members = append(members, member{"min_delay", number(s.Cut.MinDelay)})
	}
	if len(s.Cut.Dropped) > 0 {
		members = append(members, member{"eliminated", encode(len(s.Cut.Dropped))})
	}
	return object(members...)
}

// Write adds the result for people. With the workings, it shows the iterations and the check too.
func (r Solution) Write(p *Page, workings bool) {
	s, m := r.Snapshot, model.AnswerOf(r.Snapshot)
	p.Line(r.Spec.Name())
	r.writeFit(p)
	if workings && len(s.Iterations) > 0 {
		p.Table(*runchart.History(s).Table)
	}
	if workings && s.Check != nil {
		p.Table(*runchart.Bounds(s).Table)
	}
	p.Gap()
	if len(s.Iterations) == 0 {
		p.Say(noPolicy)
	} else if policy := m.Policy(context.Background()); s.Converged() {
		p.Say(policy.Summary)
	} else {
		p.Say("So far:", policy.Summary)
	}
	if s.Description.States > 0 && s.Description.States <= 60 && len(s.Iterations) > 0 {
		p.Table(*m.PolicyChart(context.Background(), 0).Table)
	}
	p.Gap()
	r.writeCost(p)
	for _, advice := range r.advice() {
		p.Gap()
		p.Say(advice.Sentence, phrase.StateCost(s, advice))
	}
	p.Gap()
	p.Say(m.Structure()...)
	p.Say(r.outcome())
}

func (r Solution) writeCost(p *Page) {
	s, unit := r.Snapshot, r.Spec.Unit()
	p.Line(phrase.CostName(s, unit) + ": " + phrase.Cost(s))
	if s.Check == nil {
		return
	}
	digits := text.Digits(cmp.Or(s.Cost(), s.Bounds().Upper), s.Bounds().Margin())
	p.Line("  between " + text.Outward(s.Bounds().Lower, digits, false) + " and " + text.Outward(s.Bounds().Upper, digits, true))
	if s.Description.Criterion != engine.Average {
		p.Line("  equivalent to " + phrase.RateText(s, unit))
	}
	if numeric.Finite(s.Check.Loss) {
		p.Line("  this policy costs at most " + text.Outward(s.Check.Loss, 2, true) + " more than the best")
	}
}

func (r Solution) outcome() string {
	s := r.Snapshot
	work := text.Count(len(s.Iterations), "iteration")
	if last := len(s.Iterations) - 1; last >= 0 && s.Description.States == 0 {
		work += ", on " + strconv.Itoa(s.Iterations[last].Points) + " mesh points"
	}
	switch tol := text.Number(s.Tolerance, 3); {
	case s.Shortfall != "":
		return fmt.Sprintf("Not converged after %s: %s.", work, s.Shortfall)
	case s.Converged():
		return fmt.Sprintf("Converged to a relative %s after %s.", tol, work)
	default:
		return fmt.Sprintf("Not converged to a relative %s after %s.", tol, work)
	}
}
