package model

import (
	"fmt"
	"slices"

	"mdptui/internal/text"
)

// Kind is a family of models: one tab of the workbench.
type Kind struct {
	// Name is the value of the problem key, and the name of the family's first preset.
	Name string
	// Summary says what the problem decides.
	Summary string
	// StateHelp says how to type one of its states.
	StateHelp string
	// Fields are in the order of the form. Tables come last, as they must in a file.
	Fields []Field
	// Build makes a model from fields that have each been read without error.
	Build func(*Values) (Model, error)
}

// Catalogue is the kinds that a program knows, in the order of the workbench's tabs.
type Catalogue []*Kind

// Names returns the name of each kind.
func (c Catalogue) Names() []string {
	names := make([]string, len(c))
	for i, kind := range c {
		names[i] = kind.Name
	}
	return names
}

// Field returns the field of a key, or an error that suggests one.
func (k *Kind) Field(key string) (Field, error) {
	if i := indexOfKey(k.Fields, key); i >= 0 {
		return k.Fields[i], nil
	}
	return Field{}, k.errNoKey(key, k.Fields)
}

func (k *Kind) errNoKey(key string, fields []Field) error {
	return fmt.Errorf("a %s model has no key %s; %s", k.Name, text.Quote(key), text.Suggest(key, keysOf(fields)))
}

// Scalars returns the fields that hold one value. A model may have more: see Spec.Scalars.
func (k *Kind) Scalars() []Field { return slices.Clip(k.Fields[:k.firstTable()]) }

// Tables returns the fields that hold rows.
func (k *Kind) Tables() []Field { return k.Fields[k.firstTable():] }

func (k *Kind) firstTable() int {
	for i := range k.Fields {
		if k.Fields[i].Type == Table {
			return i
		}
	}
	return len(k.Fields)
}

// Blank returns a model with nothing filled in.
func (k *Kind) Blank() Spec { return Spec{Kind: k, Texts: map[string]string{}} }

// indexOfKey returns the place of the field with a key, or −1.
func indexOfKey(fields []Field, key string) int {
	for i := range fields {
		if fields[i].Key == key {
			return i
		}
	}
	return -1
}

func keysOf(fields []Field) []string {
	keys := make([]string, len(fields))
	for i := range fields {
		keys[i] = fields[i].Key
	}
	return keys
}
