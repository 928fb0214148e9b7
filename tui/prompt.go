package tui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

const maxHistory = 200

// prompt is the mode in which steps and commands are typed.
type prompt struct {
	input    textinput.Model
	verb     string // that a key put in the line, with its space
	recalled int    // how far back in the history the line is from
	typed    string // the line before any was recalled
	// matches are the completions that tab goes through, and match the one in the line.
	matches []string
	match   int
	fault   error
}

func (a *app) openPrompt(start string) {
	a.mode = &prompt{input: a.newInput(start), verb: start[:strings.Index(start, " ")+1]}
}

func (p *prompt) set(line string) {
	p.input.SetValue(line)
	p.input.CursorEnd()
}

func (p *prompt) key(a *app, msg tea.KeyMsg) {
	if p.fault = nil; msg.Type != tea.KeyTab {
		p.matches = nil
	}
	switch msg.Type {
	case tea.KeyEsc:
		a.mode = nil
	case tea.KeyEnter:
		line := strings.TrimSpace(p.input.Value())
		if a.mode = nil; line == "" {
			return
		}
		a.history = append(slices.DeleteFunc(slices.Clone(a.history[max(len(a.history)-maxHistory, 0):]), func(old string) bool { return old == line }), line)
		if p.fault = a.execute(line); p.fault != nil {
			a.mode = p // the line stays, to be mended
		}
	case tea.KeyUp, tea.KeyDown:
		p.recall(a.history, msg.Type == tea.KeyUp)
	case tea.KeyTab:
		if p.match++; len(p.matches) < 2 {
			p.matches, p.match = a.completions(p.input.Value()), 0
		}
		if len(p.matches) > 0 {
			p.set(p.matches[p.match%len(p.matches)])
		}
	default:
		before := p.input.Value()
		// Clearing the line spares the verb the first time.
		if p.input, _ = p.input.Update(msg); msg.Type == tea.KeyCtrlU && p.input.Value() == "" && before != p.verb && strings.HasPrefix(before, p.verb) {
			p.set(p.verb)
		}
	}
}

func (p *prompt) recall(history []string, older bool) {
	if p.recalled == 0 {
		p.typed = p.input.Value()
	}
	if older {
		p.recalled = min(p.recalled+1, len(history))
	} else {
		p.recalled = max(p.recalled-1, 0)
	}
	if p.set(p.typed); p.recalled > 0 {
		p.set(history[len(history)-p.recalled])
	}
}

// lastClause splits a line before the step or command that is being typed.
func lastClause(line string) (before, name, argument string, hasArgument bool) {
	clause := strings.TrimLeft(line[strings.LastIndex(line, ";")+1:], " ")
	name, argument, hasArgument = strings.Cut(clause, " ")
	return line[:len(line)-len(clause)], name, argument, hasArgument
}

// completions returns the whole lines that a line may grow into.
func (a *app) completions(line string) (lines []string) {
	before, name, argument, hasArgument := lastClause(line)
	for _, c := range commands() {
		switch {
		case !hasArgument && strings.HasPrefix(c.name(), name):
			lines = append(lines, before+c.name()+" ")
		case hasArgument && c.name() == name && c.choices != nil:
			for _, choice := range text.WithPrefix(c.choices(a, argument), argument) {
				lines = append(lines, before+name+" "+choice)
			}
		}
	}
	return lines[:min(len(lines), 200)]
}

// pathChoices lists the folders, and the files with one of the extensions, beside a partly typed path.
func pathChoices(extensions ...string) func(*app, string) []string {
	return func(_ *app, typed string) (paths []string) {
		folder, _ := filepath.Split(typed)
		entries, _ := os.ReadDir(userfile.Expand(folder) + ".")
		for _, entry := range entries {
			switch name := entry.Name(); {
			case strings.HasPrefix(name, ".") || name != text.Safe(name):
			case entry.IsDir():
				paths = append(paths, folder+name+"/")
			case slices.Contains(extensions, strings.ToLower(filepath.Ext(name))):
				paths = append(paths, folder+name)
			}
		}
		return paths
	}
}

func (p *prompt) foot(a *app) []string {
	lines := []string{a.inputLine(": ", p.input)}
	if p.fault != nil {
		return append(lines, a.paragraph(text.Safe(p.fault.Error()), terminal.Bad, 3)...)
	}
	_, name, _, hasArgument := lastClause(p.input.Value())
	matches := p.matches
	if !hasArgument && matches == nil {
		matches = a.completions(p.input.Value())
	}
	var words []string
	for _, match := range matches {
		fields := strings.Fields(match)
		words = append(words, fields[len(fields)-1])
	}
	advice := text.Safe(strings.Join(words, " "))
	if c, known := commandNamed(name); known && len(matches) < 2 {
		if advice = c.usage + ": " + c.help; name == "at" {
			advice = "What do I do now? Type " + a.tab().spec.Kind.StateHelp + "."
		}
	}
	return append(lines, a.paragraph(advice, terminal.Quiet, 2)...)
}

func (p *prompt) keys() []hint {
	return []hint{{"enter", "do it"}, {"tab", "complete"}, {"↑ ↓", "history"}, {";", "between steps"}, {"esc", "cancel"}}
}

// question is the mode that waits for a yes.
type question struct {
	words string
	yes   func()
}

func (q *question) key(a *app, msg tea.KeyMsg) {
	if a.mode = nil; !msg.Paste && strings.EqualFold(msg.String(), "y") {
		q.yes()
	} else {
		a.say("Nothing was written.")
	}
}

func (q *question) foot(a *app) []string { return a.paragraph(q.words, terminal.Strong, 3) }

func (q *question) keys() []hint { return []hint{{"y", "overwrite"}, {"n", "keep the file"}} }
