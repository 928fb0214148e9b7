package model

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"mdptui/internal/law"
	"mdptui/internal/text"
)

// Spec is a model as its user wrote it. It is never changed: With returns another.
type Spec struct {
	Kind    *Kind
	Texts   map[string]string
	Actions []Action
}

// Action is a row of a discrete model's table.
type Action struct {
	State, Name, Cost, Duration string
	Next                        []Transition
}

// Transition is a next state and its probability.
type Transition struct {
	State       string
	Probability float64
}

// Field returns the field of a key, or an error that suggests one.
func (k *Kind) Field(key string) (Field, error) {
	var keys []string
	for _, f := range k.Fields {
		if keys = append(keys, f.Key); f.Key == key {
			return f, nil
		}
	}
	return Field{}, fmt.Errorf("a %s model has no key %s; %s", k.Name, text.Quote(key), text.Suggest(key, keys))
}

// With returns the spec with a key set to a text. A key such as lifetime.shape sets one argument of a law.
func (s Spec) With(key, source string) (Spec, error) {
	key, argument, isArgument := strings.Cut(strings.ToLower(strings.TrimSpace(key)), ".")
	if key == "problem" {
		return s, errors.New("the problem cannot be changed; start from another preset or file")
	}
	field, err := s.Kind.Field(key)
	if err != nil {
		return s, err
	}
	if isArgument {
		if source, err = law.WithArgument(s.Texts[key], argument, source); err != nil {
			return s, Fault(key, err)
		}
	}
	s.Texts = maps.Clone(s.Texts)
	if s.Texts[key] = strings.TrimSpace(source); s.Texts[key] == "" {
		delete(s.Texts, key)
	} else {
		delete(s.Texts, field.Replaces)
	}
	return s, nil
}

// Set applies an assignment KEY=VALUE. The value may be in quotes, as in a file.
func (s Spec) Set(assignment string) (Spec, error) {
	key, source, found := strings.Cut(assignment, "=")
	if !found {
		return s, fmt.Errorf("%s has no value; write KEY=VALUE", text.Quote(assignment))
	}
	if source = strings.TrimSpace(source); len(source) > 1 && source[0] == source[len(source)-1] && (source[0] == '"' || source[0] == '\'') {
		source = source[1 : len(source)-1]
	}
	return s.With(key, source)
}

// Text returns the text of a key, which may name a law's argument.
func (s Spec) Text(key string) string {
	key, argument, isArgument := strings.Cut(key, ".")
	if !isArgument {
		return s.Texts[key]
	}
	names, values := law.Arguments(s.Texts[key])
	for i, name := range names {
		if name == argument {
			return values[i]
		}
	}
	return ""
}

// Knobs returns the keys, law arguments included, that hold a plain number.
func (s Spec) Knobs(f Field) []string {
	keys := []string{f.Key}
	names, _ := law.Arguments(s.Texts[f.Key])
	for _, name := range names {
		keys = append(keys, f.Key+"."+name)
	}
	var knobs []string
	for _, key := range keys {
		source := s.Text(key)
		if source == "" {
			source = f.Default
		}
		if _, err := text.ParseNumber(source); err == nil && f.Type != Label {
			knobs = append(knobs, key)
		}
	}
	return knobs
}

// Name returns the model's title, or else its kind.
func (s Spec) Name() string {
	if title := s.Texts[Title.Key]; title != "" {
		return text.Safe(title)
	}
	return s.Kind.Name
}

// Unit returns the unit of time.
func (s Spec) Unit() Unit { return Unit(text.Safe(s.Texts[TimeUnit.Key])) }

// Build checks every field and returns the model. A fault in a field is a *FieldError.
func (s Spec) Build() (Model, error) {
	values := &Values{map[string]value{}, s.Actions}
	for _, f := range s.Kind.Fields {
		v, err := f.read(s.Texts[f.Key])
		if err != nil {
			return nil, Fault(f.Key, err)
		}
		values.fields[f.Key] = v
	}
	return s.Kind.Build(values)
}
