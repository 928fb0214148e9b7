package tab

import (
	"errors"
	"slices"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/model"
	"mdptui/tui/internal/task"
)

// Fit is a lifetime that was fitted to records. The zero value is none.
type Fit struct {
	// Lifetime is the law, as it is written in the form.
	Lifetime string
	Warnings []string
	// Result is the whole fit. It is nil in a tab that was brought back from a save.
	Result *fit.Result
}

// CannotFit says why the tab's model has no use for a fit, or returns nil.
func (t *Tab) CannotFit() error {
	if _, err := t.spec.Kind.Field(model.LifetimeLaw.Key); err != nil {
		return errors.New("this problem has no lifetime to fit; choose a tab that has one")
	}
	return nil
}

// UsesFit reports whether the lifetime in the form is the fitted one.
func (t *Tab) UsesFit() bool {
	return t.Fit.Lifetime != "" && t.spec.Texts[model.LifetimeLaw.Key] == t.Fit.Lifetime
}

// TakeFit shows a fit, and makes its best law the lifetime.
//
// The numbers of the tab's example do not go with a user's records. If the model
// still has some, it is left as it is. TakeFit then returns it with the new
// lifetime and without those numbers, and the keys to ask the user for.
func (t *Tab) TakeFit(result *fit.Result) (spec model.Spec, ask []string, err error) {
	t.Fit = Fit{result.Fits[0].Text(), result.Warnings, result}
	spec, err = t.spec.With(model.LifetimeLaw.Key, t.Fit.Lifetime)
	ask = t.inherited()
	if len(ask) > 0 {
		for _, key := range append(slices.Clip(ask), model.Title.Key) {
			if t.spec.Texts[key] == t.example.Texts[key] && err == nil {
				spec, err = spec.With(key, "")
			}
		}
	} else if err == nil {
		t.Remember()
		t.Change(spec, true)
	}
	t.AddReport(task.Fit(result))
	return spec, ask, err
}

// inherited returns the keys whose values are still those of the tab's example, after the unit of
// time that they are to be given in. A model with a title and a number of its own has inherited none.
func (t *Tab) inherited() []string {
	var keys []string
	changed := false
	for _, field := range t.spec.Scalars() {
		value := t.spec.Texts[field.Key]
		switch {
		case field.Type == model.Label || field.Key == model.LifetimeLaw.Key:
		case value != t.example.Texts[field.Key]:
			changed = true
		case value != "":
			keys = append(keys, field.Key)
		}
	}
	retitled := t.spec.Texts[model.Title.Key] != t.example.Texts[model.Title.Key]
	if len(keys) == 0 || changed && retitled {
		return nil
	}
	if _, err := t.spec.Kind.Field(model.TimeUnit.Key); err == nil && t.spec.Unit() == "" {
		keys = slices.Insert(keys, 0, model.TimeUnit.Key)
	}
	return keys
}
