// Package prompt is the line at which steps and commands are typed. It lists
// what the line may grow into, completes it, and recalls earlier lines.
package prompt

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/input"
	"mdptui/tui/internal/list"
	"mdptui/tui/internal/pane"
)

// Entered asks for a line to be carried out. The prompt stays open, in case that fails.
type Entered struct{ Line string }

// Model is the prompt.
type Model struct {
	look     terminal.Look
	commands []Command
	line     input.Model
	verb     string // that a key put in the line, with its space
	fault    error  // of the line as it was last entered

	history  []string
	recalled int // how far back in the history the line is from; 0 for a new one
	// typed is the line as the user left it, before a choice or an earlier line took its place.
	typed string

	choices []completion // for typed
	list    list.Model
	area    pane.Rect
}

// New returns a prompt for some commands, with the earlier lines to recall, oldest first.
// The line starts as a verb, which may be empty, and a proposed argument that typing replaces.
func New(look terminal.Look, commands []Command, history []string, verb, proposal string) *Model {
	if verb != "" {
		verb += " "
	}
	m := &Model{look: look, commands: commands, history: history, verb: verb, list: list.New(look)}
	m.line = input.New(look, verb)
	m.retype()
	m.line.SetValue(verb + proposal)
	m.line.Select(min(len(verb), len(m.line.Value())), len(m.line.Value()))
	m.typed = m.line.Value()
	return m
}

// Fail shows why the line could not be carried out, until it is changed.
func (m *Model) Fail(err error) { m.fault = err }

// Update takes a key, or the mouse at a place on the screen.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		m.fault = nil
		return m.press(msg)
	case tea.MouseMsg:
		return m.point(msg)
	}
	return nil
}

func (m *Model) press(key tea.KeyMsg) tea.Msg {
	switch key.Type {
	case tea.KeyEsc:
		return event.Closed{}
	case tea.KeyEnter:
		return m.enter()
	case tea.KeyTab:
		m.complete(1)
	case tea.KeyShiftTab:
		m.complete(-1)
	case tea.KeyUp:
		m.up()
	case tea.KeyDown:
		m.down()
	default:
		m.edit(key)
	}
	return nil
}

func (m *Model) edit(key tea.KeyMsg) {
	before := m.line.Value()
	m.line.Update(key)
	// Clearing the line spares the verb the first time.
	cleared := key.Type == tea.KeyCtrlU && m.line.Value() == ""
	if cleared && before != m.verb && strings.HasPrefix(before, m.verb) {
		m.line.SetValue(m.verb)
	}
	m.retype()
}

// retype takes the line for the user's own, and lists what it may grow into.
func (m *Model) retype() {
	m.typed, m.recalled = m.line.Value(), 0
	m.setChoices(completions(m.commands, m.typed))
}

func (m *Model) setChoices(choices []completion) {
	m.choices = choices
	rows := make([]list.Row, len(choices))
	for i, choice := range choices {
		rows[i] = choice.row
	}
	m.list.SetRows(rows)
}

// enter asks for the line, unless it is a choice from the list that needs more, as a folder does.
func (m *Model) enter() tea.Msg {
	line := m.line.Value()
	chosen := m.list.Cursor()
	if chosen != list.None && m.choices[chosen].line == line && m.choices[chosen].partial {
		m.retype()
		return nil
	}
	if strings.TrimSpace(line) == "" {
		return event.Closed{}
	}
	return Entered{strings.TrimSpace(line)}
}

// complete puts the next or the previous choice in the line. An only choice is taken for good.
func (m *Model) complete(by int) {
	count := len(m.choices)
	if count == 0 {
		return
	}
	next := (m.list.Cursor() + by + count) % count
	if m.list.Cursor() == list.None && by < 0 {
		next = count - 1
	}
	m.choose(next)
	if count == 1 {
		m.retype()
	}
}

// choose puts a choice in the line, or with list.None what was typed.
func (m *Model) choose(index int) {
	m.list.Choose(index)
	if index == list.None {
		m.line.SetValue(m.typed)
	} else {
		m.line.SetValue(m.choices[index].line)
	}
}

// up goes back through the list once the cursor is in it, and otherwise through the history.
func (m *Model) up() {
	if m.list.Cursor() != list.None {
		m.choose(m.list.Cursor() - 1)
	} else if m.recalled < len(m.history) {
		m.recall(m.recalled + 1)
	}
}

// down comes back from the history, and then goes into the list.
func (m *Model) down() {
	if m.recalled > 0 {
		m.recall(m.recalled - 1)
	} else if m.list.Cursor()+1 < len(m.choices) {
		m.choose(m.list.Cursor() + 1)
	}
}

func (m *Model) recall(back int) {
	if back == 0 {
		m.line.SetValue(m.typed)
		m.retype()
		return
	}
	m.recalled = back
	m.line.SetValue(m.history[len(m.history)-back])
	m.setChoices(nil)
}

// point lets a click take a choice. A click elsewhere closes the prompt only if nothing is typed.
func (m *Model) point(mouse tea.MouseMsg) tea.Msg {
	if pane.IsClick(mouse) && !m.area.Holds(mouse) {
		if m.line.Value() == m.verb || m.line.HasSelection() {
			return event.Closed{}
		}
		return nil
	}
	if m.list.Update(m.area.Inside().Local(mouse)) == nil {
		return nil
	}
	m.fault = nil
	m.choose(m.list.Cursor())
	return m.enter()
}
