package tui

import (
	"cmp"
	"errors"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/model"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// knob is a number of the model: a field, or an argument of a law.
type knob struct {
	key string
	row int
}

func (t *tab) knobs() (knobs []knob) {
	for row, field := range t.spec.Kind.Scalars() {
		for _, key := range t.spec.Knobs(field) {
			knobs = append(knobs, knob{key, row})
		}
	}
	return knobs
}

// nearestKnob returns the index of the first knob at or after the selected row.
func (t *tab) nearestKnob(knobs []knob) int {
	return max(slices.IndexFunc(knobs, func(k knob) bool { return k.row >= t.row }), 0)
}

func (t *tab) valueOf(k knob) float64 {
	x, _ := text.ParseNumber(cmp.Or(t.spec.Text(k.key), t.spec.Kind.Scalars()[k.row].Default))
	return x
}

// live is the mode in which the arrows nudge a number, and each change is solved.
type live struct {
	knobs    []knob
	selected int
}

func (a *app) startLive() {
	t := a.tab()
	knobs := t.knobs()
	if knobs == nil {
		a.warn(errors.New("the model has no plain number to nudge; press e to edit a formula"))
		return
	}
	l := &live{knobs, t.nearestKnob(knobs)}
	a.mode, t.row = l, knobs[l.selected].row
	if t.remember(); t.view == costView && !a.roomy() {
		t.show(policyView)
	}
	a.runStep("solve")
}

// nudged moves a number by about 4%, to a round value.
func nudged(x float64, by int, field model.Field) float64 {
	if field.Type == model.Whole {
		return x + float64(by)
	}
	if x == 0 {
		return 0.01 * float64(by)
	}
	size := math.Abs(x + 1e-3*float64(by)*math.Abs(x))
	decade := math.Pow(10, math.Floor(math.Log10(size)))
	step := decade / 5
	if size < 2*decade {
		step = decade / 20
	} else if size < 5*decade {
		step = decade / 10
	}
	return (math.Round(x/step) + float64(by)) * step
}

func (l *live) key(a *app, msg tea.KeyMsg) {
	t, name := a.tab(), msg.String()
	a.notice = notice{}
	switch index := slices.Index([]string{"up", "down", "left", "right"}, name); {
	case index == 0 || index == 1:
		l.selected = (l.selected + len(l.knobs) + direction(index)) % len(l.knobs)
		t.row = l.knobs[l.selected].row
	case index > 1:
		k := l.knobs[l.selected]
		field := t.spec.Kind.Scalars()[k.row]
		spec, err := t.spec.With(k.key, text.Number(nudged(t.valueOf(k), direction(index), field), 6))
		if err == nil {
			err = field.Check(spec.Texts[field.Key])
		}
		if a.warn(err); err == nil {
			t.edit(spec, true)
		}
	case slices.Contains([]string{"esc", "enter", "l"}, name):
		a.mode = nil
	case slices.Contains([]string{"v", "V", "p", "f", "[", "]"}, name):
		a.pressBinding(msg)
	default:
		a.mode = nil
		a.pressBinding(msg)
	}
}

func (l *live) foot(a *app) []string {
	k := l.knobs[l.selected]
	line := a.look.Paint(terminal.Accent, "live  ") + k.key + "  " + a.look.Paint(terminal.Strong, "← "+text.Number(a.tab().valueOf(k), 6)+" →")
	if a.notice.bad {
		line += "  " + a.look.Paint(terminal.Bad, a.notice.words)
	}
	return []string{line}
}

func (l *live) keys() []hint {
	return []hint{{"← →", "nudge"}, {"↑ ↓", "number"}, {"p", "pin"}, {"v", "view"}, {"esc", "done"}}
}
