package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
)

// pager is the mode in which a text fills the screen.
type pager struct {
	title   string
	content func(a *app, width int) []string
	top     int
}

func (p *pager) key(a *app, msg tea.KeyMsg) {
	page := max(a.height-6, 1)
	moves := map[string]int{"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -page, "pgdown": page, " ": page, "home": -1 << 20, "end": 1 << 20}
	if by, scrolls := moves[msg.String()]; scrolls {
		p.top = max(min(p.top+by, len(p.content(a, a.width-4))-(a.height-4)), 0)
	} else if a.mode = nil; msg.String() == ":" {
		a.openPrompt("")
	}
}

func (p *pager) foot(*app) []string { return nil }

func (p *pager) keys() []hint {
	return []hint{{"space ↓", "more"}, {"↑", "back"}, {"esc", "close"}}
}

func (p *pager) pane(a *app) pane {
	lines := p.content(a, a.width-4)
	return pane{title: p.title, draw: func(int, int) (shown []string) {
		for _, line := range lines[min(p.top, len(lines)):] {
			shown = append(shown, " "+line)
		}
		return shown
	}}
}

var symbols = []hint{
	{"V, V₁", "the cost to go from each state: the function before an iteration, and after it. V* is the true one."},
	{"T(V)", "one step of looking ahead: the cost of the best action now, with V after it"},
	{"H", "the same for any one action, such as a delay to the next planned replacement"},
	{"change", "the most that V moved in an iteration: up (rise) or down (fall)"},
	{"δ⁻ δ⁺", "how far T(V) lies below and above V₁ between mesh points: the error of the spline"},
	{"ε", "half the width of the bounds on the cost, shown as ±"},
	{"ε⁻ ε⁺", "δ as it adds up over n₀ stages, in theorem 3.2 of the thesis"},
	{"n₀ α₁", "n₀ stages shrink any error by the factor α₁. Model C has n₀ = 1; model I needs more."},
	{"η⁻ η⁺", "T(V₁) − V₁ below and above, for the narrower bound that counts stages"},
	{"ε₀", "the error of a policy that is interpolated between mesh points"},
	{"d₀", "the shortest delay that is not eliminated"},
	{"estimated", "the error was sampled, closely, but not proved"},
	{"guaranteed", "the error was bounded everywhere"},
	{"mesh, order", "the states at which T is computed, and the spline through them: 2 is linear, 4 cubic. A break lets it have a kink."},
	{"K κ c λ ρ", "replacement, failure and operating costs; the hazard (failures per unit time at an age); the discount rate"},
	{"* !", "a tab that is working; a field with an error"},
}

// helpLines explains the problems, the keys, the symbols and the prompt.
func helpLines(a *app, width int) (lines []string) {
	section := func(title string, indent int, entries []hint) {
		lines = append(lines, a.look.Paint(terminal.Strong, title))
		for _, entry := range entries {
			if a.look.Width(entry.key) >= indent {
				lines, entry.key = append(lines, a.look.Paint(terminal.Accent, entry.key)), ""
			}
			for _, line := range a.look.Wrap(entry.does, width-indent) {
				lines, entry.key = append(lines, a.look.Paint(terminal.Accent, a.look.Fit(entry.key, indent))+line), ""
			}
		}
		lines = append(lines, "")
	}
	var problems, typed []hint
	for _, t := range a.tabs {
		problems = append(problems, hint{t.title(), t.spec.Kind.Summary})
	}
	for i, group := range keyGroups() {
		var entries []hint
		for _, b := range group.bindings {
			entries = append(entries, hint{b.Help().Key, b.Help().Desc})
		}
		if section(group.title, 12, entries); i == 0 {
			section("The problems", 12, problems)
		}
	}
	for _, c := range commands() {
		typed = append(typed, hint{c.usage, c.help})
	}
	section("Symbols", 14, symbols)
	section("At the : prompt", 20, typed)
	return slices.Clip(lines)
}
