package model

import (
	"cmp"
	"maps"
	"slices"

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
	files  *attachments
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

// Knobs returns the keys of a field and of its law's arguments that hold a plain number, which can be nudged.
func (s Spec) Knobs(f Field) []string {
	if f.Type == Label || f.Type == Names || f.Type == File {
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
	values := &Values{fields: map[string]value{}, files: s.files}
	for _, f := range s.Scalars() {
		v, err := f.read(s.Texts[f.Key])
		if err != nil {
			return nil, Fault(f.Key, err)
		}
		values.fields[f.Key] = v
		values.warn(f.Key, v)
		if f.parameter {
			values.parameters = append(values.parameters, Entry{f.Key, v.text})
		}
	}
	for _, f := range s.Kind.Tables() {
		rows := s.Tables[f.Key]
		values.fields[f.Key] = value{given: len(rows) > 0, rows: rows}
	}
	return values, nil
}
