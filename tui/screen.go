package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"mdptui/internal/fit"
	"mdptui/internal/look"
	"mdptui/internal/model"
	"mdptui/internal/text"
	"mdptui/internal/views"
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
func (a *app) paragraph(words string, ink look.Ink, most int) []string {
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
			line += a.look.Paint(look.Accent, "[") + a.look.Paint(look.Strong, name) + a.look.Paint(look.Accent, "]")
		} else {
			line += a.look.Paint(look.Quiet, " "+name+" ")
		}
	}
	state, ink := a.tab().state()
	room, count := a.width-a.look.Width(line)-2, len(a.tab().status.snapshot.Iterations)
	for _, suffix := range []string{fmt.Sprintf(", iteration %d", count), fmt.Sprintf(", %d", count), ""} {
		if gap := room - a.look.Width(state+suffix); gap >= 0 {
			return line + strings.Repeat(" ", gap+1) + a.look.Paint(ink, state) + a.look.Paint(look.Quiet, suffix)
		}
	}
	return line
}

// state says in a word what the tab's run is doing.
func (t *tab) state() (string, look.Ink) {
	switch s := t.status; {
	case t.fault() != nil:
		return "error", look.Bad
	case s.busy == "solve":
		return "solving", look.Accent
	case s.running && !s.settled:
		return runLabel, look.Accent
	case s.busy != "" || s.queued > 0 || !t.current():
		return "working", look.Accent
	case s.snapshot.Converged():
		return "converged", look.Good
	case s.running:
		return "settled", look.Plain
	case len(s.snapshot.Iterations) == 0:
		return "ready", look.Plain
	}
	return "paused", look.Plain
}

// answer returns three lines: the policy in words, and its cost. It never shows those of another model or function.
func (a *app) answer() []string {
	t := a.tab()
	s := t.scene.snapshot
	var words []string
	cost := ""
	switch {
	case t.fault() != nil:
		return a.look.Block(a.paragraph(text.Safe(t.fault().Error()), look.Bad, 3), a.width-2, 3)
	case t.current() && len(t.status.snapshot.Iterations) == 0 && t.status.busy == "" && t.status.queued == 0:
		words = a.paragraph(t.spec.Kind.Summary, look.Plain, 2)
		cost = a.look.Paint(look.Accent, "Press s for the answer, r to watch it converge, or e to put in your numbers.")
	case !t.sceneIsCurrent() || len(s.Iterations) == 0:
		words = []string{a.look.Paint(look.Quiet, "Working on it…")}
	default:
		summary, ink := t.scene.summary, look.Strong
		if !s.Converged() {
			summary, ink = "So far: "+summary, look.Plain
		}
		words, cost = a.paragraph(summary, ink, 2), views.CostName(s, t.spec.Unit())+" "+views.Cost(s)
		if rate := ", or " + views.RateText(s, t.spec.Unit()); s.Converged() && views.Rate(s) != s.Cost() && a.look.Width(cost+rate) < a.width-1 {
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
		return a.paragraph(a.notice.words, look.Bad, 4)
	case progress != "":
		return a.paragraph(progress, look.Accent, 1)
	case a.notice.words != "":
		return a.paragraph(a.notice.words, look.Plain, 3)
	case t.cursor >= 0 && t.view != choicesView && len(a.shownCharts()) > 0:
		return a.paragraph(look.Readout(a.shownCharts()[0], t.cursor), look.Accent, 1)
	case t.current() && t.status.snapshot.Shortfall != "":
		return a.paragraph("Not converged: "+t.status.snapshot.Shortfall+".", look.Plain, 2)
	case t.fitted != "" && t.spec.Texts[model.LifetimeLaw.Key] == t.fitted:
		return a.paragraph("Fitted lifetime. "+fit.Caveat, look.Quiet, 1)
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
	words := look.Bar(share, 12) + " " + s.busy + ", " + elapsed.Round(time.Second).String()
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
	render := func(h hint) string { return a.look.Paint(look.Accent, h.key) + " " + h.does + "  " }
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
