package group

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
	"mdptui/problems/internal/group/crew"
)

// mostNames is the most kinds that a sentence lists.
const mostNames = 6

// rulePolicy puts a plan's rule in words.
func (p *problem) rulePolicy(plan *engine.Plan) model.Policy {
	rule, _, found := p.readRule(plan)
	if !found {
		unknown := p.figures(math.NaN(), math.NaN(), []float64{}, []float64{})
		return model.Policy{Summary: noRuleYet, Figures: unknown}
	}
	firstDelay, renewAll := slices.Min(rule.Due), slices.Max(rule.Join)
	policy := model.Policy{Figures: p.figures(firstDelay, renewAll, rule.Join, rule.Due)}
	switch {
	case math.IsInf(slices.Min(rule.Join), 1):
		policy.Summary = runToFailure
	case p.group.Alike():
		policy.Summary = p.likeRule(rule.Join[0], rule.Due[0])
	case len(p.group.Kinds) > mostNames:
		policy.Summary = "At any intervention, replace each unit that is old enough to join. " +
			"Call one when a unit fails or is due. The rule has both ages for each kind."
	default:
		policy.Summary = p.unlikeRule(rule)
	}
	if p.group.Setup == 0 && policy.Summary != runToFailure {
		policy.Summary += nothingToShare
	}
	return policy
}

func (p *problem) likeRule(join, due float64) string {
	if join == due {
		return "Replace each unit at age " + p.unit.Time(due) + ", or when it fails."
	}
	joining := "At any intervention, replace every unit aged " + p.unit.Time(join) + " or more."
	if join == 0 {
		joining = fmt.Sprintf("Renew all %d units at every intervention.", len(p.units))
	}
	if math.IsInf(due, 1) {
		return joining + " Plan none: wait for a failure."
	}
	return joining + " Call one when a unit fails, or reaches age " + p.unit.Time(due) + "."
}

func (p *problem) unlikeRule(rule crew.Rule) string {
	var joining, calling, staying []string
	for k, kind := range p.group.Kinds {
		join := rule.Join[k]
		switch {
		case math.IsInf(join, 1):
			staying = append(staying, kind.Name)
		case join == 0:
			joining = append(joining, kind.Name+" at any age")
		default:
			joining = append(joining, kind.Name+" from age "+p.unit.Time(join))
		}
		if numeric.Finite(rule.Due[k]) {
			calling = append(calling, kind.Name+" reaches "+p.unit.Time(rule.Due[k]))
		}
	}
	due := text.List(calling, "or")
	sentences := []string{"At any intervention, replace " + text.List(joining, "and") + "."}
	switch {
	case p.group.Setup == 0:
		sentences[0] = "Replace a unit when it fails, or when " + due + "."
	case len(calling) == 0:
		sentences = append(sentences, "Plan none: wait for a failure.")
	default:
		sentences = append(sentences, "Call one when a unit fails, or when "+due+".")
	}
	if len(staying) > 0 {
		sentences = append(sentences, "Replace "+text.List(staying, "and")+" only at a failure.")
	}
	return strings.Join(sentences, " ")
}

// ruleChart is the table that a crew would take along.
func (p *problem) ruleChart(plan *engine.Plan) chart.Chart {
	c := chart.Chart{Title: "Rule"}
	rule, _, found := p.readRule(plan)
	if !found {
		c.Note = noRuleYet
		return c
	}
	age := func(x float64) string {
		if math.IsInf(x, 1) {
			return "never"
		}
		return p.unit.Time(x)
	}
	c.Table = &chart.Table{Header: []string{"unit", "count", "joins from", "due at"}}
	for k, kind := range p.group.Kinds {
		c.Table.Rows = append(c.Table.Rows, []string{
			cmp.Or(kind.Name, "all"), strconv.Itoa(kind.Count), age(rule.Join[k]), age(rule.Due[k]),
		})
	}
	return c
}
