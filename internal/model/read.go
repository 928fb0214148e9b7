package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"mdptui/internal/text"
)

// MaxFileMB is the limit on a model file's size.
const MaxFileMB = 64

// table is a TOML table, whose values the decoder can only give untyped.
type table = map[string]any

// Parse reads a model file.
func Parse(data []byte) (Spec, error) {
	source, _, err := text.Decode(data)
	if err != nil {
		return Spec{}, err
	}
	document, err := decodeTOML(source)
	if err != nil {
		return Spec{}, err
	}
	if document, err = lowerKeys(document); err != nil {
		return Spec{}, err
	}
	spec := Spec{Texts: map[string]string{}}
	if spec.Kind, err = kindOf(document); err != nil {
		return Spec{}, err
	}
	for _, key := range slices.Sorted(maps.Keys(document)) {
		switch {
		case key == "problem":
		case key == ActionKey && spec.Kind.HasActions:
			spec.Actions, err = readActions(document[key])
		default:
			if _, err = spec.Kind.Field(key); err == nil {
				spec.Texts[key], err = scalar(key, document[key])
			} else if spec.Kind.HasActions && strings.HasPrefix(key, ActionKey) {
				err = fmt.Errorf("unknown key %s; start each action with [[action]]", text.Quote(key))
			}
			if err != nil {
				err = fmt.Errorf("%s%w", lineOf(source, key), err)
			}
		}
		if err != nil {
			return Spec{}, err
		}
	}
	return spec, nil
}

var typography = strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'")

func decodeTOML(source string) (table, error) {
	var document table
	err := toml.Unmarshal([]byte(source), &document)
	if err == nil {
		return document, nil
	}
	// A word processor's quotes, minus signs and spaces are not TOML, but their meaning is plain.
	for _, plain := range []string{text.PlainSymbols(source), typography.Replace(text.PlainSymbols(source))} {
		if document = nil; plain != source && toml.Unmarshal([]byte(plain), &document) == nil {
			return document, nil
		}
	}
	message := text.Safe(strings.TrimPrefix(err.Error(), "toml: "))
	var located *toml.DecodeError
	if !errors.As(err, &located) {
		return nil, errors.New(message)
	}
	row, _ := located.Position()
	lines := strings.Split(source, "\n")
	line := strings.TrimSpace(lines[min(max(row, 1), len(lines))-1])
	return nil, fmt.Errorf("line %d, %s: %s", row, text.Quote(line), syntaxCure(line, message))
}

func syntaxCure(line, message string) string {
	_, value, assigns := strings.Cut(line, "=")
	value = strings.TrimSpace(value)
	switch {
	case strings.Contains(message, "already"), strings.HasPrefix(line, "["), strings.HasPrefix(value, "{"):
		return message
	case !assigns:
		return "write key = value, or start a comment with #"
	case value == "":
		return "the value is missing"
	case strings.ContainsAny(value, `"'`):
		return message + "; check the quotes"
	case strings.Trim(value, "0123456789., ") == "%":
		return "write a share in place of a percentage: 0.05 for 5%"
	case strings.Trim(value, "0123456789") == "" && len(value) > 18:
		return "write so large a number with an exponent, as in 1e20"
	case strings.Trim(value, "0123456789.,-+ ") == "":
		return "write a number with a digit on each side of a decimal point, and no commas, as in 0.5"
	}
	return "put a word, a formula or a law in double quotes"
}

// lineOf returns "line N: " for the line that sets a key, if it can be found.
func lineOf(source, key string) string {
	for i, line := range strings.Split(source, "\n") {
		if name, _, _ := strings.Cut(line, "="); strings.EqualFold(strings.Trim(name, " \t\"'[]"), key) {
			return fmt.Sprintf("line %d: ", i+1)
		}
	}
	return ""
}

func lowerKeys(t table) (table, error) {
	lowered := make(table, len(t))
	for key, v := range t {
		key = strings.ToLower(strings.TrimSpace(key))
		if _, twice := lowered[key]; twice {
			return nil, fmt.Errorf("%s is given twice; keep one", text.Quote(key))
		}
		lowered[key] = v
	}
	return lowered, nil
}

func kindOf(document table) (*Kind, error) {
	name, _ := document["problem"].(string)
	var names []string
	for _, kind := range kinds {
		if names = append(names, kind.Name); strings.EqualFold(strings.TrimSpace(name), kind.Name) {
			return kind, nil
		}
	}
	if name != "" {
		return nil, fmt.Errorf("problem: unknown problem %s; %s", text.Quote(name), text.Suggest(name, names))
	}
	for _, key := range slices.Sorted(maps.Keys(document)) {
		if _, near := text.Nearest(key, []string{"problem"}); near && key != "problem" {
			return nil, fmt.Errorf(`unknown key %s; did you mean "problem"?`, text.Quote(key))
		}
	}
	return nil, fmt.Errorf(`problem: it is missing; start the file with problem = "NAME", where NAME is %s`, text.List(names, "or"))
}

func scalar(key string, v any) (string, error) {
	switch v := v.(type) {
	case string:
		return strings.TrimSpace(v), nil
	case int64:
		return strconv.FormatInt(v, 10), nil
	case float64:
		return text.Exact(v), nil
	}
	return "", fmt.Errorf("%s: give a number, or a text in double quotes", text.Safe(key))
}

func readActions(v any) ([]Action, error) {
	rows, ok := v.([]any)
	if !ok {
		return nil, errors.New("action: start each action with [[action]], in double brackets")
	}
	actions := make([]Action, len(rows))
	for i, row := range rows {
		fields, _ := row.(table)
		if err := actions[i].read(fields); err != nil {
			return nil, actions[i].Fault(i, err)
		}
	}
	return actions, nil
}

// Fault returns an error in this action, which is the given row of its table.
func (a Action) Fault(row int, err error) error {
	return &FieldError{ActionKey, row, fmt.Errorf("action %d, %s in state %s: %w", row+1, text.Quote(a.Name), text.Quote(a.State), err)}
}

func (a *Action) read(fields table) error {
	fields, err := lowerKeys(fields)
	if err != nil {
		return err
	}
	keys := []string{"state", "name", "cost", "duration", "next"}
	for i, target := range []*string{&a.State, &a.Name, &a.Cost, &a.Duration} {
		if v, given := fields[keys[i]]; given {
			if *target, err = scalar(keys[i], v); err != nil {
				return err
			}
		}
	}
	for key := range fields {
		if !slices.Contains(keys, key) {
			return fmt.Errorf("an action has no key %s; %s (the model's own keys go above the first action)", text.Quote(key), text.Suggest(key, keys))
		}
	}
	a.Next, err = readNext(fields["next"])
	return err
}

func readNext(v any) ([]Transition, error) {
	chances, ok := v.(table)
	if !ok {
		return nil, errors.New("next: give the next states, as in next = { good = 0.9, worn = 0.1 }")
	}
	next := make([]Transition, 0, len(chances))
	for _, state := range slices.Sorted(maps.Keys(chances)) {
		source, err := scalar(state, chances[state])
		if err != nil {
			return nil, fmt.Errorf("next: %w; put a state's name in quotes if it has a point", err)
		}
		probability, err := text.ParseNumber(source)
		if err != nil {
			if probability, err = Constant(source); err != nil {
				return nil, fmt.Errorf("next: %w", err)
			}
		}
		next = append(next, Transition{strings.TrimSpace(state), probability})
	}
	return next, nil
}

// ParseNext reads next states as NextText writes them.
func ParseNext(typed string) ([]Transition, error) {
	var document table
	if toml.Unmarshal([]byte("next = {"+strings.Trim(typed, " {},")+"}"), &document) != nil {
		return nil, errors.New(`write each next state with its probability, as in good = 0.9, "very worn" = 0.1`)
	}
	return readNext(document["next"])
}
