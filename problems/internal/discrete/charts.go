package discrete

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
	"mdptui/problems/internal/discrete/network"
)

// firstPlace returns the place of the first state, at the stage that a slice from 0 to 1 stands for.
func (p *problem) firstPlace(slice float64) int {
	return int(math.Round(slice*float64(max(p.stages-1, 0)))) * len(p.table.States)
}

// Line goes through the states, at one stage if there are several.
func (p *problem) Line(_ *engine.Snapshot, slice float64) model.Line {
	first := p.firstPlace(slice)
	line := model.Along("state", "", float64(len(p.table.States)-1))
	line.Names = p.table.States
	line.State = func(x float64) []float64 { return []float64{float64(first) + x} }
	if _, stage := p.locate(first); p.stages > 0 {
		line.Note = fmt.Sprintf("At stage %d of %d.", stage, p.stages)
		line.HasSlices = p.stages > 1
	}
	return line
}

// Grid has every state, at every stage.
func (p *problem) Grid(s *engine.Snapshot) model.Grid {
	places := make([]float64, s.Description.States)
	grid := model.Grid{Header: []string{"state"}, States: make([][]float64, len(places))}
	for place := range places {
		places[place] = float64(place)
		grid.States[place] = places[place : place+1 : place+1]
	}
	if p.stages > 0 {
		grid.Header = append(grid.Header, "stage")
	}
	grid.Cells = func(at []float64) []string {
		state, stage := p.locate(int(at[0]))
		return []string{p.table.States[state], strconv.Itoa(stage)}[:len(grid.Header)]
	}
	return grid
}

// column is one of the table of the policy.
type column struct {
	name string
	cell func(state int) string
}

// PolicyChart lists each state's action, its cost, and how much more the next best would cost.
func (p *problem) PolicyChart(ctx context.Context, s *engine.Snapshot, _ float64) chart.Chart {
	columns := p.policyColumns(s)
	listing := &chart.Table{Rows: make([][]string, len(p.table.States))}
	for _, c := range columns {
		listing.Header = append(listing.Header, c.name)
	}
	_, err := network.InParts(ctx, len(listing.Rows), func(from, to int) (nothing struct{}) {
		for state := from; state < to; state++ {
			listing.Rows[state] = make([]string, len(columns))
			for i, c := range columns {
				listing.Rows[state][i] = c.cell(state)
			}
		}
		return nothing
	})
	if err != nil {
		listing = nil
	}
	return chart.Chart{Title: "Best action in each state", Table: listing}
}

func (p *problem) policyColumns(s *engine.Snapshot) []column {
	policy, v := p.readingOf(s), tableOf(s.Value)
	states := column{"state", p.stateName}
	action := column{"action", func(state int) string { return p.actionName(policy.best(state)) }}
	cost := column{"cost", func(state int) string { return text.Number(v[state], costDigits) }}
	runnerUp := column{"next best", func(state int) string { return p.runnerUp(policy, state) }}
	if p.stages > 0 {
		action.cell = func(state int) string { return text.Safe(p.byStage(policy, state)) }
		cost.name = "cost from stage 1"
		return []column{states, action, cost}
	}
	longRun, isLongRun := policy.(assessed)
	if !isLongRun {
		return []column{states, action, cost, runnerUp}
	}
	cost.name = "relative cost"
	columns := []column{states, action, cost, runnerUp}
	if p.remarkOnRates(longRun.Assessment) == "" {
		return columns
	}
	rate := func(state int) string { return text.Number(rateOf(longRun.Assessment, state), costDigits) }
	return slices.Insert(columns, 2, column{"rate", rate})
}

// runnerUp names the second best action at a state, with its extra cost. It is empty if there is none.
func (p *problem) runnerUp(policy reading, state int) string {
	best, choices := policy.best(state), p.net.Choices(state)
	var second *network.Action
	least := math.Inf(1)
	for i := range choices {
		if price := policy.price(state, &choices[i]); choices[i].ID != best.ID && price < least {
			second, least = &choices[i], price
		}
	}
	if second == nil {
		return ""
	}
	return p.actionName(second) + " " + signed(least-policy.price(state, best))
}

// signed writes an extra cost. It is negative only before the run has converged.
func signed(extra float64) string {
	if extra < 0 {
		return text.Number(extra, roughDigits)
	}
	return "+" + text.Number(extra, roughDigits)
}

// Choices lists the price of each action at a place.
func (p *problem) Choices(s *engine.Snapshot, at []float64) chart.Chart {
	policy, place := p.readingOf(s), int(at[0])
	best := policy.best(place)
	least := policy.price(place, best)
	listing := &chart.Table{Header: []string{"action", "H", "extra", ""}}
	for _, a := range p.net.Choices(int(best.State)) {
		price := policy.price(place, &a)
		row := []string{p.actionName(&a), text.Number(price, costDigits), text.Number(price-least, roughDigits), ""}
		switch {
		case a.ID == best.ID:
			row[3] = "best"
		case math.IsInf(price, 1):
			row = []string{p.actionName(&a), "", "", "leads away, to no lower rate"}
		}
		listing.Rows = append(listing.Rows, row)
	}
	return chart.Chart{Title: "Cost H of each action", Table: listing}
}
