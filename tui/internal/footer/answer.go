package footer

import (
	"math"

	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
	"mdptui/tui/internal/form"
	"mdptui/tui/internal/tab"
	"mdptui/tui/internal/worker"
)

// answer returns the policy in at most a number of lines, and then its cost.
// It never shows those of another model.
func (m *Model) answer(t *tab.Tab, most int) []string {
	s := t.Scene().Snapshot
	switch {
	case t.Fault() != nil && len(form.Missing(t.Spec())) > 0:
		return m.paragraph(terminal.Plain,
			"The model is not complete. Fill in the fields marked needed.", most)
	case t.Fault() != nil:
		return m.whole(terminal.Bad, text.Safe(t.Fault().Error()), most+1)
	case !t.Answered() && !t.Status.Stepping && !t.Status.Running:
		return m.paragraph(terminal.Accent, invitation(t), most)
	case !t.SceneIsCurrent() || !worker.HasAnswer(s):
		return m.paragraph(terminal.Quiet, "Working on it…", most)
	case !s.Converged():
		return append(m.whole(terminal.Plain, summary(t), most), m.cost(t))
	}
	return append(m.whole(terminal.Strong, summary(t), most), m.cost(t))
}

func invitation(t *tab.Tab) string {
	if t.Status.Snapshot.Description.Meshless {
		return "Press s for the answer, or e to put in your numbers."
	}
	return "Press s for the answer, r to watch it converge, or e to put in your numbers."
}

// Whole returns all that the footer has to say of a tab and its warnings, a paragraph at a time.
func Whole(t *tab.Tab, warnings []string) []string {
	var paragraphs []string
	s := t.Scene().Snapshot
	switch {
	case t.Fault() != nil:
		paragraphs = append(paragraphs, text.Safe(t.Fault().Error()))
	case t.SceneIsCurrent() && worker.HasAnswer(s):
		paragraphs = append(paragraphs, summary(t), costOf(t))
	}
	for _, warning := range warnings {
		paragraphs = append(paragraphs, "Warning: "+warning)
	}
	return paragraphs
}

func summary(t *tab.Tab) string {
	if !t.Scene().Snapshot.Converged() {
		return "So far: " + t.Scene().Summary
	}
	return t.Scene().Summary
}

func costOf(t *tab.Tab) string {
	s := t.Scene().Snapshot
	return phrase.CostName(s, t.Spec().Unit()) + " " + phrase.Cost(s)
}

// cost writes the cost with its bounds, and as room allows its rate and the work that
// goes on beside it.
func (m *Model) cost(t *tab.Tab) string {
	s, line := t.Scene().Snapshot, costOf(t)
	add := func(more string) {
		if m.look.Width(line+more) <= m.width {
			line += more
		}
	}
	rate := model.AnswerOf(s).Rate() // NaN if the cost has none
	if s.Converged() && !math.IsNaN(rate) && rate != s.Cost() {
		add(", or " + phrase.RateText(s, t.Spec().Unit()))
	}
	for _, label := range t.Asides() {
		add("  " + m.look.Paint(terminal.Quiet, label+"…"))
	}
	return m.look.Cut(line, m.width)
}
