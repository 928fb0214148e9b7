package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mdptui/internal/model/law"
	"mdptui/internal/text"
)

// problemKey is the key that names a model's kind.
const problemKey = "problem"

// Spec is a model as its user wrote it. It is never changed: With and its like return another.
type Spec struct {
	Kind *Kind
	// Texts holds the fields of one value, and Tables the others, by key. A missing one has no entry.
	Texts  map[string]string
	Tables map[string][]Row
	// origin is the text of the file that it was read from, if any. File keeps its comments and layout.
	origin string
}

// Equal reports whether two specs are of one kind and have the same values.
func (s Spec) Equal(other Spec) bool {
	if s.Kind != other.Kind || !maps.Equal(s.Texts, other.Texts) {
		return false
	}
	for _, table := range s.Kind.Tables() {
		if !slices.EqualFunc(s.Tables[table.Key], other.Tables[table.Key], Row.equal) {
			return false
		}
	}
	return true
}

// With returns the spec with a key set to a text, or cleared by an empty one.
// A key such as lifetime.shape sets one argument of a law.
func (s Spec) With(key, source string) (Spec, error) {
	key, argument, isArgument := strings.Cut(strings.ToLower(strings.TrimSpace(key)), ".")
	if key == problemKey {
		return s, errors.New("the problem cannot be changed; start from another preset or file")
	}
	field, err := s.Kind.Field(key)
	if err != nil {
		return s, err
	}
	if field.Type == Table {
		return s, Fault(key, errors.New("it is a table; change it in the model file, or in the workbench"))
	}
	if isArgument {
		source, err = law.WithArgument(s.Texts[key], argument, source)
		if err != nil {
			return s, Fault(key, err)
		}
	}
	source = strings.TrimSpace(source)
	s.Texts = maps.Clone(s.Texts)
	if source == "" {
		delete(s.Texts, key)
		return s, nil
	}
	s.Texts[key] = source
	delete(s.Texts, field.Replaces)
	return s, nil
}

// Set applies an assignment KEY=VALUE. The value may be in quotes, as in a file.
func (s Spec) Set(assignment string) (Spec, error) {
	key, source, found := strings.Cut(assignment, "=")
	if !found {
		return s, fmt.Errorf("%s has no value; write KEY=VALUE", text.Quote(assignment))
	}
	return s.With(key, unquote(strings.TrimSpace(source)))
}

func unquote(s string) string {
	for _, quote := range []string{`"`, "'"} {
		if len(s) > 1 && strings.HasPrefix(s, quote) && strings.HasSuffix(s, quote) {
			return s[1 : len(s)-1]
		}
	}
	return s
}

// Text returns the text of a key, which may name a law's argument.
func (s Spec) Text(key string) string {
	key, argument, isArgument := strings.Cut(key, ".")
	if !isArgument {
		return s.Texts[key]
	}
	names, values := law.Arguments(s.Texts[key])
	if i := slices.Index(names, argument); i >= 0 {
		return values[i]
	}
	return ""
}

// Knobs returns the keys of a field and of its law's arguments that hold a plain number, which can be nudged.
func (s Spec) Knobs(f Field) []string {
	if f.Type == Label {
		return nil
	}
	keys := []string{f.Key}
	names, _ := law.Arguments(s.Texts[f.Key])
	for _, name := range names {
		keys = append(keys, f.Key+"."+name)
	}
	return slices.DeleteFunc(keys, func(key string) bool {
		_, err := text.ParseNumber(cmp.Or(s.Text(key), f.Default))
		return err != nil
	})
}

// Name returns the model's title, or else its kind.
func (s Spec) Name() string { return text.Safe(cmp.Or(s.Texts[Title.Key], s.Kind.Name)) }

// Unit returns the unit of time.
func (s Spec) Unit() Unit { return Unit(text.Safe(s.Texts[TimeUnit.Key])) }

// Build checks every field and returns the model. A fault in a field is a *FieldError.
func (s Spec) Build() (Model, error) {
	built, _, err := s.BuildWithWarnings()
	return built, err
}

// BuildWithWarnings is Build, and also says what is allowed but may not be meant, a sentence at a time.
func (s Spec) BuildWithWarnings() (Model, []string, error) {
	values, err := s.readFields()
	if err != nil {
		return nil, nil, err
	}
	built, err := s.Kind.Build(values)
	if err != nil {
		return nil, nil, err
	}
	if cautious, ok := built.(Cautious); ok {
		values.warnings = append(values.warnings, cautious.Warnings()...)
	}
	return built, values.warnings, nil
}

func (s Spec) readFields() (*Values, error) {
	values := &Values{fields: map[string]value{}}
	for _, f := range s.Kind.Scalars() {
		v, err := f.read(s.Texts[f.Key])
		if err != nil {
			return nil, Fault(f.Key, err)
		}
		values.fields[f.Key] = v
	}
	for _, f := range s.Kind.Tables() {
		rows := s.Tables[f.Key]
		values.fields[f.Key] = value{given: len(rows) > 0, rows: rows}
	}
	return values, nil
}
