package model

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"mdptui/internal/model/tomltree"
	"mdptui/internal/text"
)

// MaxFileMB is the limit on a model file's size.
const MaxFileMB = 64

// Parse reads a model file of one of the catalogue's kinds, in any encoding that text.Decode knows.
func (c Catalogue) Parse(data []byte) (Spec, error) {
	source, _, err := text.Decode(data)
	if err != nil {
		return Spec{}, err
	}
	return c.ParseText(source)
}

// ParseText is Parse for a file that is already decoded.
func (c Catalogue) ParseText(source string) (Spec, error) {
	root, source, err := parseTOML(source)
	if err != nil {
		return Spec{}, err
	}
	kind, err := c.kindOf(root)
	if err != nil {
		return Spec{}, err
	}
	return kind.read(root, source)
}

// keyOf returns a node's key as fields declare it. Users may write it in any letter case.
func keyOf(n *tomltree.Node) string { return strings.ToLower(strings.TrimSpace(n.Key)) }

// childOf returns the value in a table of a field's key, or nil.
func childOf(table *tomltree.Node, key string) *tomltree.Node {
	for _, child := range table.Children {
		if keyOf(child) == key {
			return child
		}
	}
	return nil
}

func (c Catalogue) kindOf(root *tomltree.Node) (*Kind, error) {
	named := childOf(root, problemKey)
	if named != nil && named.Kind == tomltree.String && named.Text != "" {
		for _, kind := range c {
			if strings.EqualFold(strings.TrimSpace(named.Text), kind.Name) {
				return kind, nil
			}
		}
		return nil, fmt.Errorf("problem: unknown problem %s; %s", text.Quote(named.Text), text.Suggest(named.Text, c.Names()))
	}
	for _, child := range root.Children {
		_, near := text.Nearest(keyOf(child), []string{problemKey})
		if near && child != named {
			return nil, fmt.Errorf(`unknown key %s; did you mean "problem"?`, text.Quote(keyOf(child)))
		}
	}
	return nil, fmt.Errorf(`problem: it is missing; start the file with problem = "NAME", where NAME is %s`, text.List(c.Names(), "or"))
}

// read returns the spec that a file's tree holds.
func (k *Kind) read(root *tomltree.Node, source string) (Spec, error) {
	spec := Spec{Kind: k, Texts: map[string]string{}, Tables: map[string][]Row{}, origin: source}
	for _, child := range root.Children {
		key := keyOf(child)
		if childOf(root, key) != child {
			return Spec{}, errTwice(key)
		}
		if key == problemKey {
			continue
		}
		err := spec.readField(key, child)
		var inRow *FieldError
		if errors.As(err, &inRow) {
			return Spec{}, err
		}
		if err != nil {
			line, _ := lineAt(source, child.Statements[0].From)
			return Spec{}, fmt.Errorf("line %d: %w", line, err)
		}
	}
	return spec, nil
}

func errTwice(key string) error { return fmt.Errorf("%s is given twice; keep one", text.Quote(key)) }

// readField fills in one field of a spec that is still being made.
func (s Spec) readField(key string, n *tomltree.Node) error {
	field, err := s.Kind.Field(key)
	if err != nil {
		for _, table := range s.Kind.Tables() {
			if n.Kind == tomltree.Array && strings.HasPrefix(key, table.Key) {
				return fmt.Errorf("unknown key %s; %w", text.Quote(key), table.errNotRows())
			}
		}
		return err
	}
	if field.Type == Table {
		s.Tables[key], err = field.readRows(n)
		return err
	}
	source, err := scalarOf(n)
	if source != "" {
		s.Texts[key] = source
	}
	return err
}

// scalarOf returns the text of a number or of a string.
func scalarOf(n *tomltree.Node) (string, error) {
	switch n.Kind {
	case tomltree.String:
		return strings.TrimSpace(n.Text), nil
	case tomltree.Number:
		return plainNumber(n.Text), nil
	}
	return "", fmt.Errorf("%s: give a number, or a text in double quotes", text.Safe(n.Key))
}

// plainNumber writes a number of TOML, such as 1_000 or 0xff, as any field reads it.
func plainNumber(written string) string {
	if !strings.ContainsAny(written, ".eE") || strings.HasPrefix(written, "0x") {
		if whole, err := strconv.ParseInt(written, 0, 64); err == nil {
			return strconv.FormatInt(whole, 10)
		}
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(written, "_", ""), 64)
	if err != nil {
		return written // its field will say what is wrong with it
	}
	return text.Exact(x)
}

func (f Field) readRows(n *tomltree.Node) ([]Row, error) {
	if n.Kind != tomltree.Array {
		return nil, fmt.Errorf("%s: %w", f.Key, f.errNotRows())
	}
	rows := make([]Row, len(n.Children))
	for i, element := range n.Children {
		rows[i] = Row{Cells: make([]Cell, len(f.Columns)), inFile: i + 1}
		var fault error
		for _, child := range element.Children {
			// The cells after a faulty one are still read, since they may name the row.
			if err := f.readCell(rows[i], element, child); fault == nil {
				fault = err
			}
			if fault != nil && len(element.Children) > 2*len(f.Columns) {
				break
			}
		}
		if fault != nil {
			return nil, f.RowFault(i, rows[i], fault)
		}
	}
	return rows, nil
}

// readCell fills in the cell of a row that one of its element's children holds.
func (f Field) readCell(row Row, element, child *tomltree.Node) (err error) {
	key := keyOf(child)
	i := indexOfKey(f.Columns, key)
	switch {
	case i < 0:
		return fmt.Errorf("it has no key %s; %s (the model's own keys go above the first %s)",
			text.Quote(key), text.Suggest(key, keysOf(f.Columns)), f.Key)
	case childOf(element, key) != child:
		return errTwice(key)
	case f.Columns[i].Type != Entries:
		row.Cells[i].Text, err = scalarOf(child)
		return err
	case child.Kind != tomltree.Table:
		return fmt.Errorf("%s: give names with their numbers, as in %[1]s = { good = 0.9, worn = 0.1 }", key)
	}
	row.Cells[i].Entries, err = entriesOf(child)
	if err != nil {
		return fmt.Errorf("%s: %w", key, err)
	}
	return nil
}

func entriesOf(table *tomltree.Node) ([]Entry, error) {
	entries := make([]Entry, len(table.Children))
	for i, child := range table.Children {
		source, err := scalarOf(child)
		if err != nil {
			return nil, fmt.Errorf("%w; put a name in quotes if it has a point", err)
		}
		entries[i] = Entry{strings.TrimSpace(child.Key), source}
	}
	return entries, nil
}
