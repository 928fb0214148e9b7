package loader

import (
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/store/runfile"
)

// Source is a model as written, with its saved run if it has one.
type Source struct {
	Spec model.Spec
	// Saved lacks its Problem and Description until Start gives them.
	Saved *engine.Snapshot
	// Warning says what had to be guessed to read the file.
	Warning string
}

// Document is a model that has been built, with its run.
type Document struct {
	Spec  model.Spec
	Model model.Model
	Run   *engine.Run
	// Warnings say what had to be guessed to read the model, and what in it may not be meant.
	Warnings []string
}

// Start builds the model and its run.
func (s Source) Start() (Document, error) {
	built, warnings, err := s.Spec.BuildWithWarnings()
	if err != nil {
		return Document{}, err
	}
	if s.Warning != "" {
		warnings = slices.Insert(warnings, 0, s.Warning)
	}
	doc := Document{Spec: s.Spec, Model: built, Warnings: warnings}
	if s.Saved == nil {
		doc.Run = engine.NewRun(built)
		return doc, nil
	}
	if doc.Run, err = engine.ResumeRun(built, *s.Saved); err != nil {
		return Document{}, runfile.Damaged(err.Error())
	}
	return doc, nil
}

// Change builds a changed model. A saved run gives it a function to start from, and nothing else.
func (s Source) Change(spec model.Spec) (Document, error) {
	changed, err := Source{Spec: spec, Warning: s.Warning}.Start()
	if err != nil || s.Saved == nil {
		return changed, err
	}
	before, err := s.Start()
	if err != nil {
		return Document{}, err
	}
	changed.Run = engine.WarmRun(changed.Model, before.Run.Snapshot())
	return changed, nil
}
