package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

const minWidth, minHeight = 60, 18

// roomy reports whether the window can hold four charts at once.
func (a *app) roomy() bool { return a.width >= 150 && a.height >= 32 }

func (a *app) View() string {
	if a.width < minWidth || a.height < minHeight {
		notice := fmt.Sprintf("Window too small: %dx%d. mdptui needs %dx%d. Press q to quit.", a.width, a.height, minWidth, minHeight)
		return strings.Join(a.look.Block(a.look.Wrap(notice, a.width), a.width, a.height), "\n")
	}
	var body, foot []string
	if p, paging := a.mode.(*pager); paging {
		body, foot = a.stack([]pane{p.pane(a)}, a.width, a.height-2, ""), []string{a.keyLine()}
	} else {
		foot = slices.Concat(a.answer(), a.messageLines(), []string{a.keyLine()})
		body = a.body(a.height - 1 - len(foot))
	}
	for i := range foot {
		foot[i] = " " + foot[i]
	}
	lines := slices.Concat([]string{a.tabLine()}, body, foot)
	for i, line := range lines {
		lines[i] = strings.TrimRight(a.look.Cut(line, a.width), " ")
	}
	return strings.Join(lines, "\n")
}

// paragraph wraps words to the screen, in at most a number of lines.
func (a *app) paragraph(words string, ink terminal.Ink, most int) []string {
	lines := a.look.Wrap(strings.ReplaceAll(words, "\n", "; "), a.width-2)
	if len(lines) > most {
		lines = append(lines[:most-1], a.look.Cut(strings.Join(lines[most-1:], " "), a.width-2))
	}
	for i, line := range lines {
		lines[i] = a.look.Paint(ink, line)
	}
	return lines
}

func (a *app) tabLine() string {
	line := ""
	for i, t := range a.tabs {
		name := fmt.Sprintf("%d %s", i+1, t.title())
		if t.status.busy != "" || t.status.running && !t.status.settled {
			name += "*"
		}
		if i == a.active {
			line += a.look.Paint(terminal.Accent, "[") + a.look.Paint(terminal.Strong, name) + a.look.Paint(terminal.Accent, "]")
		} else {
			line += a.look.Paint(terminal.Quiet, " "+name+" ")
		}
	}
	state, ink := a.tab().state()
	room, count := a.width-a.look.Width(line)-2, len(a.tab().status.snapshot.Iterations)
	for _, suffix := range []string{fmt.Sprintf(", iteration %d", count), fmt.Sprintf(", %d", count), ""} {
		if gap := room - a.look.Width(state+suffix); gap >= 0 {
			return line + strings.Repeat(" ", gap+1) + a.look.Paint(ink, state) + a.look.Paint(terminal.Quiet, suffix)
		}
	}
	return line
}

// state says in a word what the tab's run is doing.
func (t *tab) state() (string, terminal.Ink) {
	switch s := t.status; {
	case t.fault() != nil:
		return "error", terminal.Bad
	case s.busy == "solve":
		return "solving", terminal.Accent
	case s.running && !s.settled:
		return runLabel, terminal.Accent
	case s.busy != "" || s.queued > 0 || !t.current():
		return "working", terminal.Accent
	case s.snapshot.Converged():
		return "converged", terminal.Good
	case s.running:
		return "settled", terminal.Plain
	case len(s.snapshot.Iterations) == 0:
		return "ready", terminal.Plain
	}
	return "paused", terminal.Plain
}

// answer returns three lines: the policy in words, and its cost. It never shows those of another model or function.
func (a *app) answer() []string {
	t := a.tab()
	s := t.scene.snapshot
	var words []string
	cost := ""
	switch {
	case t.fault() != nil:
		return a.look.Block(a.paragraph(text.Safe(t.fault().Error()), terminal.Bad, 3), a.width-2, 3)
	case t.current() && len(t.status.snapshot.Iterations) == 0 && t.status.busy == "" && t.status.queued == 0:
		words = a.paragraph(t.spec.Kind.Summary, terminal.Plain, 2)
		cost = a.look.Paint(terminal.Accent, "Press s for the answer, r to watch it converge, or e to put in your numbers.")
	case !t.sceneIsCurrent() || len(s.Iterations) == 0:
		words = []string{a.look.Paint(terminal.Quiet, "Working on it…")}
	default:
		summary, ink := t.scene.summary, terminal.Strong
		if !s.Converged() {
			summary, ink = "So far: "+summary, terminal.Plain
		}
		words, cost = a.paragraph(summary, ink, 2), phrase.CostName(s, t.spec.Unit())+" "+phrase.Cost(s)
		if rate := ", or " + phrase.RateText(s, t.spec.Unit()); s.Converged() && model.AnswerOf(s).Rate() != s.Cost() && a.look.Width(cost+rate) < a.width-1 {
			cost += rate
		}
	}
	return append(a.look.Block(words, a.width-2, 2), cost)
}

// sceneIsCurrent reports whether the scene is of the model in the form.
func (t *tab) sceneIsCurrent() bool {
	return t.current() && t.scene.snapshot != nil && t.scene.version == t.version
}

// messageLines returns the mode's lines, or else the most pressing thing to say.
func (a *app) messageLines() []string {
	t := a.tab()
	progress := t.progress()
	switch {
	case a.mode != nil:
		return a.mode.foot(a)
	case a.notice.bad:
		return a.paragraph(a.notice.words, terminal.Bad, 4)
	case progress != "":
		return a.paragraph(progress, terminal.Accent, 1)
	case a.notice.words != "":
		return a.paragraph(a.notice.words, terminal.Plain, 3)
	case t.cursor >= 0 && t.view != choicesView && len(a.shownCharts()) > 0:
		return a.paragraph(terminal.Readout(a.shownCharts()[0], t.cursor), terminal.Accent, 1)
	case t.current() && t.status.snapshot.Shortfall != "":
		return a.paragraph("Not converged: "+t.status.snapshot.Shortfall+".", terminal.Plain, 2)
	case t.fitted != "" && t.spec.Texts[model.LifetimeLaw.Key] == t.fitted:
		return a.paragraph("Fitted lifetime. "+fit.Caveat, terminal.Quiet, 1)
	}
	return []string{""}
}

// progress describes a job that has taken long enough to notice.
func (t *tab) progress() string {
	s := t.status
	elapsed := time.Since(s.since)
	if s.busy == "" || elapsed < 300*time.Millisecond {
		return ""
	}
	share, left := t.worker.meter.Read()
	scope := " in this pass"
	if done := len(s.snapshot.Iterations) - s.from; s.goal > s.from && done > 0 {
		share = float64(done) / float64(s.goal-s.from)
		left, scope = time.Duration(float64(elapsed)*(1-share)/share), ""
	} else if s.busy == "sweeping" {
		scope = ""
	}
	words := terminal.Bar(share, 12) + " " + s.busy + ", " + elapsed.Round(time.Second).String()
	if left > 0 {
		words += ", about " + max(left, time.Second).Round(time.Second).String() + " left" + scope
	}
	if s.queued > 0 {
		words += fmt.Sprintf(", %d waiting", s.queued)
	}
	return words
}

// keyLine lists as many keys as fit.
func (a *app) keyLine() string {
	render := func(h hint) string { return a.look.Paint(terminal.Accent, h.key) + " " + h.does + "  " }
	hints, ending := a.mainHints(), render(hint{"?", "help"})+render(hint{"q", "quit"})
	if a.mode != nil {
		hints, ending = a.mode.keys(), ""
	}
	line := ""
	for _, h := range hints {
		if a.look.Width(line+render(h)+ending) > a.width+1 {
			break
		}
		line += render(h)
	}
	return strings.TrimRight(line+ending, " ")
}
