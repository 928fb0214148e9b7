package form

import (
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/model"
	"mdptui/tui/internal/menu"
	"mdptui/tui/internal/prompt"
)

// ListWanted asks for a menu of values for the field that is being typed. Its items send Picked.
type ListWanted struct {
	Title, Search string
	Items         []menu.Item
}

// Picked holds a value from that menu. An empty one asks for records to fit.
type Picked struct{ Text string }

// listTitle says what can be picked for the selected value. It is empty if there is no list.
func (m *Model) listTitle() string {
	switch {
	case takesLaw(m.Described()):
		return "Pick a law"
	case m.Described().Type == model.File:
		return "Pick a file"
	}
	return ""
}

func (m *Model) offerList(search string) tea.Msg {
	switch {
	case takesLaw(m.Described()):
		return ListWanted{m.listTitle(), search, m.laws()}
	case m.Described().Type == model.File:
		return ListWanted{m.listTitle(), search, m.files()}
	}
	return nil
}

// files lists the tables and the folders in the model's folder, or in the one that is typed.
func (m *Model) files() []menu.Item {
	base := filepath.Clean(m.Folder) + "/"
	typed, _ := filepath.Split(m.typed())
	if filepath.IsAbs(typed) || strings.HasPrefix(typed, "~/") {
		base = ""
	}
	var items []menu.Item
	for _, path := range prompt.Paths(base+typed, RecordsExtensions...) {
		name := strings.TrimPrefix(path.Text, base)
		items = append(items, menu.Item{Name: name, Title: path.Note, Msg: Picked{name}})
	}
	return items
}

// takePicked puts a value in the field. A law has its first number selected, ready to be typed over.
func (m *Model) takePicked(picked Picked) tea.Msg {
	if picked.Text == "" {
		m.edit = nil
		return RecordsNamed{}
	}
	m.edit.input.SetValue(picked.Text)
	m.check()
	if takesLaw(m.Described()) {
		m.edit.input.Select(firstNumber(picked.Text))
	} else if strings.HasSuffix(picked.Text, "/") {
		return m.offerList("")
	}
	return nil
}

// firstNumber returns the bytes of a law's first argument, or all of a text that has none.
func firstNumber(written string) (from, to int) {
	from = strings.IndexByte(written, '=') + 1
	if from == 0 {
		from = strings.IndexByte(written, '(') + 1
	}
	return from, from + strings.IndexAny(written[from:]+")", ",)")
}
