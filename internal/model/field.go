package model

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"mdptui/internal/formula"
	"mdptui/internal/law"
	"mdptui/internal/numeric"
	"mdptui/internal/text"
)

// Type is what a field holds.
type Type int

// The types.
const (
	Number Type = iota
	Whole
	Formula  // in the field's Variables
	Law      // a law or a formula, in the field's Variables
	Lifetime // a law of the age at failure
	Label    // free text
)

// largest is the limit on the size of a number, and 1/largest on one that is not 0.
const largest = 1e30

// Field declares a parameter once, for the form, the model file, --set and the validation.
type Field struct {
	Key, Label, Help string
	Type             Type
	// Default stands in for a missing value. Without one, the field is required unless Optional.
	Default  string
	Optional bool
	// Min and Max bound a number; a Max of 0 means none. Positive excludes 0, and BelowMax excludes Max.
	Min, Max           float64
	Positive, BelowMax bool
	Variables          []string
	// AllowsNone lets a Law be "none".
	AllowsNone bool
	// Replaces names a field that says the same thing another way. Setting one clears the other.
	Replaces string
}

// lifetimeFromRecords ends the lifetime's help in the form. It does not hold for a model file.
const lifetimeFromRecords = ", or a .csv file of records to fit."

// Fields that several problems share.
var (
	DiscountRate = Field{Key: "discount_rate", Label: "discount rate", Type: Number,
		Help: "Continuous rate ρ per unit of time: about 0.05 for 5% a year. 0 means no discounting."}
	ReplacementCost = Field{Key: "replacement_cost", Label: "replacement", Type: Number, Positive: true,
		Help: "Cost K of putting in a new unit, planned or not."}
	FailureCost = Field{Key: "failure_cost", Label: "failure", Type: Formula, Variables: []string{"t"}, Default: "0",
		Help: "Cost κ of a failure, on top of the repair or replacement. A number, or a formula in the age t."}
	OperatingCost = Field{Key: "operating_cost", Label: "operating", Type: Formula, Variables: []string{"t"}, Default: "0",
		Help: "Running cost c per unit of time. A number, or a formula in the age t."}
	LifetimeLaw = Field{Key: "lifetime", Label: "lifetime", Type: Lifetime,
		Help: "Law of the age at failure: weibull(shape=2, scale=10), gamma, lognormal, loglogistic, gompertz, exponential, uniform, " +
			"hazard(FORMULA)" + lifetimeFromRecords}
	TimeUnit = Field{Key: "time_unit", Label: "time unit", Type: Label, Optional: true,
		Help: "A label for times, such as years or hours. It converts nothing."}
	Title = Field{Key: "title", Label: "title", Type: Label, Optional: true, Help: "A name for this model, shown with its results."}
)

// FieldError is a fault in one field or action of a model.
type FieldError struct {
	Key string
	// Row is the index of the action, if Key is ActionKey.
	Row int
	Err error
}

// ActionKey is the key of the table of actions.
const ActionKey = "action"

func (e *FieldError) Error() string {
	if e.Key == ActionKey {
		return e.Err.Error()
	}
	return e.Key + ": " + e.Err.Error()
}

func (e *FieldError) Unwrap() error { return e.Err }

// Fault returns an error in the field of this key.
func Fault(key string, err error) error { return &FieldError{Key: key, Err: err} }

// value is a field that has been read.
type value struct {
	given    bool
	number   float64
	formula  formula.Formula
	law      *law.Varying
	lifetime *law.Lifetime
	label    string
}

// Check says what is wrong with a text as this field's value, if anything.
func (f Field) Check(source string) error {
	_, err := f.read(source)
	return err
}

func (f Field) read(source string) (v value, err error) {
	if source = strings.TrimSpace(source); source == "" {
		if source = f.Default; f.Optional {
			return v, nil
		} else if source == "" {
			return v, errors.New("it is missing. " + f.Help)
		}
	}
	v.given = true
	switch f.Type {
	case Number, Whole:
		v.number, err = f.readNumber(source)
	case Formula:
		v.formula, err = formula.Compile(source, f.Variables...)
	case Law:
		if !f.AllowsNone || !strings.EqualFold(source, "none") {
			v.law = new(law.Varying)
			*v.law, err = law.Parse(source, f.Variables...)
		}
	case Lifetime:
		v.lifetime, err = law.ParseLifetime(source)
	case Label:
		v.label = text.Safe(source)
	}
	return v, err
}

// Constant reads a number, or arithmetic on numbers.
func Constant(source string) (float64, error) {
	x, err := text.ParseNumber(source)
	if err != nil {
		f, formulaErr := formula.Compile(source)
		if formulaErr != nil || !numeric.Finite(f.At(0)) {
			return 0, err
		}
		x = f.At(0)
	}
	if size := math.Abs(x); size > largest || size != 0 && size < 1/largest {
		return 0, fmt.Errorf("%s is outside the limits of 1e-30 and 1e30; use other units", text.Quote(source))
	}
	return x + 0, nil
}

func (f Field) readNumber(source string) (float64, error) {
	x, err := Constant(source)
	shown := text.Number(x, 12)
	switch {
	case err != nil:
		return 0, err
	case f.Type == Whole && (x != math.Round(x) || x < f.Min || x > f.Max):
		return 0, fmt.Errorf("%s is not allowed; give a whole number from %v to %v", shown, f.Min, f.Max)
	case f.Positive && x <= 0:
		return 0, fmt.Errorf("%s is not allowed; give a number above 0", shown)
	case x < f.Min:
		return 0, fmt.Errorf("%s is not allowed; give %v or more", shown, f.Min)
	case f.BelowMax && x >= f.Max:
		return 0, fmt.Errorf("%s is not allowed; give a number below %v", shown, f.Max)
	}
	return x, nil
}

// Values are a model's fields, read.
type Values struct {
	fields  map[string]value
	Actions []Action
}

// Given reports whether an optional field has a value.
func (v *Values) Given(f Field) bool { return v.fields[f.Key].given }

// Number returns a Number or a Whole field.
func (v *Values) Number(f Field) float64 { return v.fields[f.Key].number }

// Formula returns a Formula field.
func (v *Values) Formula(f Field) formula.Formula { return v.fields[f.Key].formula }

// Law returns a Law field, or nil for "none".
func (v *Values) Law(f Field) *law.Varying { return v.fields[f.Key].law }

// Lifetime returns the lifetime.
func (v *Values) Lifetime() *law.Lifetime { return v.fields[LifetimeLaw.Key].lifetime }

// Unit returns the unit of time.
func (v *Values) Unit() Unit { return Unit(v.fields[TimeUnit.Key].label) }

// Requirement is a condition on a field over a range of ages or wears.
type Requirement struct {
	Key   string
	Check func(x float64) error
}

// NotNegative requires a formula to be a number from 0 up.
func NotNegative(f Field, value formula.Formula) Requirement {
	return Requirement{f.Key, func(x float64) error {
		switch y := value.At(x); {
		case y < 0:
			return errors.New("it turns negative")
		case !(y < 1e200):
			return errors.New("it is not a finite number")
		}
		return nil
	}}
}

// FirstFault returns the first point within the grid at which a requirement
// fails, and the error to show. Without one it returns +Inf and nil.
func FirstFault(grid []float64, coordinate string, requirements ...Requirement) (float64, error) {
	for i, x := range grid {
		for _, r := range requirements {
			if r.Check(x) == nil {
				continue
			}
			if i > 0 {
				x = numeric.Boundary(func(x float64) bool { return r.Check(x) != nil }, grid[i-1], x)
			}
			cause := r.Check(min(x*(1+1e-9), grid[i]))
			if cause == nil {
				cause = r.Check(x)
			}
			shown := x
			if x < 1e-50 {
				shown = 0
			}
			return x, Fault(r.Key, fmt.Errorf("%w at %s %s; keep it a finite number from 0 up, as with max(0, ...) or min(1e6, ...)", cause, coordinate, text.Number(shown, 4)))
		}
	}
	return math.Inf(1), nil
}
