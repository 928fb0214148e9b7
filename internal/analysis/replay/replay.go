// Package replay redoes a run of the thesis, and sets each printed figure beside the computed one.
package replay

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
	"mdptui/presets"
)

// Script is one of the thesis's runs.
type Script struct {
	Source string
	Stages []Stage `toml:"stage"`
}

// Stage is some steps, with what the thesis printed after them.
type Stage struct {
	Title, Steps string
	// Costs are the printed values at the start state, one for each iteration.
	Costs []float64
	// Why explains any of them that differs.
	Why     string
	Figures []Figure
}

// Figure is a printed number, as text so that its digits show its precision.
type Figure struct{ Key, Printed, Why string }

// Outcome is a stage's figures, and a line on each difference.
type Outcome struct {
	Title string
	Table chart.Table
	Notes []string
}

// Names lists the presets that have a run.
func Names() []string { return []string{"horizon", "repair", "group"} }

// Load returns the run of a preset.
func Load(name string) (Script, error) {
	var script Script
	data, err := presets.Files.ReadFile("runs/" + strings.ToLower(name) + ".toml")
	if err != nil {
		return script, fmt.Errorf("the thesis has no run of %s; %s", text.Quote(name), text.Suggest(name, Names()))
	}
	return script, toml.Unmarshal(data, &script)
}

// Play applies the stage to a run.
func (stage Stage) Play(ctx context.Context, run *engine.Run) (Outcome, error) {
	if err := run.Do(ctx, stage.Steps); err != nil {
		return Outcome{}, err
	}
	s := run.Snapshot()
	out := Outcome{Title: stage.Title, Table: chart.Table{Header: []string{"figure", "printed", "computed", ""}}}
	// add reports whether the two differ by more than the print's last digit, or the thesis's own quadrature, explains.
	add := func(name, printed string, computed, slack float64) bool {
		value, _ := strconv.ParseFloat(printed, 64)
		_, decimals, _ := strings.Cut(printed, ".")
		row := []string{name, printed, strconv.FormatFloat(computed, 'f', len(decimals), 64), ""}
		differs := !(math.Abs(computed-value) <= max(slack, 0.99*math.Pow(10, -float64(len(decimals)))))
		if differs {
			row[3] = "differs"
		}
		out.Table.Rows = append(out.Table.Rows, row)
		return differs
	}
	rows, explained := s.Iterations[len(s.Iterations)-len(stage.Costs):], false
	for i, printed := range stage.Costs {
		if add(fmt.Sprintf("cost, iteration %d", i+1), fmt.Sprintf("%.6f", printed), rows[i].Value, 1.5e-5) && !explained {
			out.Notes, explained = append(out.Notes, "Costs: "+stage.Why), true
		}
	}
	computed := figuresOf(ctx, s)
	for _, f := range stage.Figures {
		if add(f.Key, f.Printed, computed[f.Key], 0) {
			out.Notes = append(out.Notes, f.Key+": "+f.Why)
		}
	}
	return out, nil
}

// figuresOf names what a script may compare.
func figuresOf(ctx context.Context, s *engine.Snapshot) map[string]float64 {
	figures := map[string]float64{"d₀": s.Cut.MinDelay}
	if c := s.Check; c != nil {
		figures["δ⁻"], figures["δ⁺"], figures["n₀"], figures["α₁"], figures["ε₀"] = c.DeltaMinus, c.DeltaPlus, c.N0, c.Alpha1, c.Eps0
		figures["V* − V₁ at least"], figures["V* − V₁ at most"] = c.Theorem.Lower-s.Cost(), c.Theorem.Upper-s.Cost()
	}
	for _, f := range model.AnswerOf(s).Policy(ctx).Figures {
		figures[strings.ReplaceAll(f.Key, "_", " ")] = f.Number
		for i, x := range f.List {
			figures[fmt.Sprintf("%s %d", strings.TrimSuffix(f.Key, "s"), i+1)] = x
		}
	}
	return figures
}
