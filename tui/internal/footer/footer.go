// Package footer is the lines under the graphs: the warnings that hold, the
// answer in words, and the last thing that the workbench had to say.
package footer

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/bubbles/progress"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/form"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/tab"
	"mdptui/tui/internal/worker"
)

const (
	// usualHeight holds the answer and a message. The footer is never lower, so that the graphs keep still.
	usualHeight = 4
	// mostMessage is the limit on the lines of a message.
	mostMessage = 4
	// linesPerWarning is how many lines of the window allow one more line of warnings.
	linesPerWarning = 12
	barWidth        = 12
)

// WarningsWanted says that the warnings were clicked, to be read whole.
type WarningsWanted struct{}

// Content is what the footer speaks of.
type Content struct {
	Tab      *tab.Tab
	Form     *form.Model
	Warnings []string
	Notice   event.Notice
	// Covered says that a dialog covers the last line.
	Covered bool
}

// Model is the footer's lines.
type Model struct {
	look            terminal.Look
	bar             progress.Model
	width           int
	warnings, lines []string
}

// New returns an empty footer.
func New(look terminal.Look) Model {
	bar := progress.New(progress.WithWidth(barWidth), progress.WithoutPercentage(),
		progress.WithColorProfile(termenv.Ascii)) // the look gives it its colour
	return Model{look: look, bar: bar}
}

// Set lays out some content for a window of a size.
func (m *Model) Set(c Content, width, height int) {
	m.width = width - 2
	m.warnings = m.warningLines(c.Warnings, max(height/linesPerWarning, 2))
	message := m.message(c)
	answer := m.answer(c.Tab, max(usualHeight-len(message)-1, 2))
	reason, _, _ := c.Form.Question()
	if c.Form.Editing() && len(answer)+len(message) > usualHeight || reason != "" {
		answer = nil // while the user types, the advice matters more
	}
	gap := make([]string, max(usualHeight-len(answer)-len(message), 0))
	if answer == nil {
		m.lines = slices.Concat(message, gap)
	} else {
		m.lines = slices.Concat(answer, gap, message)
	}
}

// Height counts the lines of View.
func (m *Model) Height() int { return len(m.warnings) + len(m.lines) }

// View draws the footer.
func (m *Model) View() string {
	return strings.Join(pane.Indent(slices.Concat(m.warnings, m.lines)), "\n")
}

// Update takes the mouse, and returns WarningsWanted for a click on a warning.
func (m *Model) Update(mouse tea.MouseMsg) tea.Msg {
	if pane.IsClick(mouse) && mouse.Y < len(m.warnings) {
		return WarningsWanted{}
	}
	return nil
}

func (m *Model) paragraph(ink terminal.Ink, words string, most int) []string {
	return pane.Paragraph(m.look, ink, words, m.width, most)
}

// warningLines sets out warnings in at most a number of lines. If that cuts them, it says how to read on.
func (m *Model) warningLines(warnings []string, most int) []string {
	const badge, readOn = " ! ", " (w reads on)"
	var lines []string
	for _, warning := range warnings {
		start := m.look.Style(terminal.Warn).Reverse(true).Render(badge) + " "
		for _, line := range m.look.Wrap(warning, m.width-len(badge)-1) {
			lines = append(lines, start+m.look.Paint(terminal.Warn, line))
			start = strings.Repeat(" ", len(badge)+1)
		}
	}
	if len(lines) > most {
		lines = lines[:most]
		lines[most-1] = m.look.Cut(lines[most-1], m.width-len(readOn)) + m.look.Paint(terminal.Accent, readOn)
	}
	return lines
}

// answer returns the policy in at most a number of lines, and then its cost.
// It never shows those of another model.
func (m *Model) answer(t *tab.Tab, most int) []string {
	s := t.Scene().Snapshot
	switch {
	case t.Fault() != nil && len(form.Missing(t.Spec())) > 0:
		return m.paragraph(terminal.Plain, "The model is not complete. Fill in the fields marked needed.", most)
	case t.Fault() != nil:
		return m.paragraph(terminal.Bad, text.Safe(t.Fault().Error()), most+1)
	case !t.Answered() && !t.Status.Stepping && !t.Status.Running:
		return m.paragraph(terminal.Accent,
			"Press s for the answer, r to watch it converge, or e to put in your numbers.", most)
	case !t.SceneIsCurrent() || !worker.HasAnswer(s):
		return m.paragraph(terminal.Quiet, "Working on it…", most)
	case !s.Converged():
		return append(m.paragraph(terminal.Plain, "So far: "+t.Scene().Summary, most), m.cost(t))
	}
	return append(m.paragraph(terminal.Strong, t.Scene().Summary, most), m.cost(t))
}

// cost writes the cost with its bounds, and as room allows its rate and the work that goes on beside it.
func (m *Model) cost(t *tab.Tab) string {
	s, unit := t.Scene().Snapshot, t.Spec().Unit()
	line := phrase.CostName(s, unit) + " " + phrase.Cost(s)
	add := func(more string) {
		if m.look.Width(line+more) <= m.width {
			line += more
		}
	}
	rate := model.AnswerOf(s).Rate() // NaN if the cost has none
	if s.Converged() && !math.IsNaN(rate) && rate != s.Cost() {
		add(", or " + phrase.RateText(s, unit))
	}
	for _, label := range t.Asides() {
		add("  " + m.look.Paint(terminal.Quiet, label+"…"))
	}
	return line
}

// message returns the most pressing thing to say.
func (m *Model) message(c Content) []string {
	status := c.Tab.Status
	switch {
	case c.Covered:
		return []string{""}
	case c.Form.Editing():
		return m.advice(c)
	case c.Notice.Failed:
		return m.paragraph(terminal.Bad, c.Notice.Words, mostMessage)
	case status.Busy != "" && time.Since(status.Since) > worker.Noticeable:
		return m.paragraph(terminal.Accent, m.progress(c.Tab), 1)
	case c.Notice.Words != "":
		return m.paragraph(terminal.Plain, c.Notice.Words, mostMessage)
	case c.Tab.UsesFit():
		return m.paragraph(terminal.Quiet, "Fitted lifetime. "+fit.Caveat, 1)
	}
	return nil
}

// advice returns the form's help or fault, under the reason for its question, or else any notice.
func (m *Model) advice(c Content) []string {
	lines := m.paragraph(terminal.Accent, c.Notice.Words, 1)
	if reason, number, count := c.Form.Question(); reason != "" {
		lines = m.paragraph(terminal.Heading, fmt.Sprintf("%s (%d of %d)", reason, number, count), 2)
	}
	words, ink := c.Form.Advice()
	return append(lines, m.paragraph(ink, words, usualHeight-len(lines))...)
}

// progress describes the job at hand.
func (m *Model) progress(t *tab.Tab) string {
	status, p := t.Status, t.Worker.Progress(t.Status)
	words := fmt.Sprintf("%s %s, %v", m.bar.ViewAs(p.Share), status.Busy, time.Since(status.Since).Round(time.Second))
	if p.Left > 0 {
		words += fmt.Sprintf(", about %v left", max(p.Left, time.Second).Round(time.Second))
		if p.OfPass {
			words += " in this pass"
		}
	}
	if status.Queued > 0 {
		words += fmt.Sprintf(", %d waiting", status.Queued)
	}
	return words
}
