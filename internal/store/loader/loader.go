// Package loader opens what users work on: a preset, a model file or a saved run.
package loader

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/store/runfile"
	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
	"mdptui/presets"
	"mdptui/problems"
)

// maxRunMB is the limit on a saved run's size.
const maxRunMB = 512

// Source is a model as written, with its saved run if it has one.
type Source struct {
	Spec model.Spec
	// Saved lacks its Problem and Description until Start gives them.
	Saved *engine.Snapshot
	// Warning says what had to be guessed to read the file.
	Warning string
}

// Document is a model with its run.
type Document struct {
	Spec  model.Spec
	Model model.Model
	Run   *engine.Run
	// Warnings say what had to be guessed to read the model, and what in it may not be meant.
	Warnings []string
}

// Presets lists the presets: each problem's own, then the others.
func Presets() []string {
	names := problems.Catalogue().Names()
	entries, _ := presets.Files.ReadDir("models")
	for _, entry := range entries {
		if name := strings.TrimSuffix(entry.Name(), ".toml"); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Preset returns the model of a preset.
func Preset(name string) (model.Spec, error) {
	data, err := presets.Files.ReadFile("models/" + strings.ToLower(name) + ".toml")
	if err != nil {
		return model.Spec{}, fmt.Errorf("there is no preset %s; %s", text.Quote(name), text.Suggest(name, Presets()))
	}
	spec, err := problems.Catalogue().Parse(data)
	return spec.Detached(), err
}

// StartPreset builds a preset and its run.
func StartPreset(name string) (Document, error) {
	spec, err := Preset(name)
	if err != nil {
		return Document{}, err
	}
	return Source{Spec: spec}.Start()
}

// Read returns what a file holds, or else the preset of that name.
func Read(name string) (Source, error) {
	if info, err := os.Stat(name); err != nil || info.IsDir() {
		if spec, presetErr := Preset(name); presetErr == nil {
			return Source{Spec: spec}, nil
		} else if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
			return Source{}, fmt.Errorf("there is no file or preset %s; %s", text.Quote(name), text.Suggest(name, Presets()))
		}
	}
	limit := int64(maxRunMB)
	if strings.HasSuffix(strings.ToLower(name), ".toml") {
		limit = model.MaxFileMB
	}
	data, err := userfile.Read(name, limit)
	if err != nil {
		return Source{}, err
	}
	source, err := parse(data, strings.HasSuffix(strings.ToLower(name), ".json"))
	if err != nil {
		return Source{}, fmt.Errorf("%s: %w", text.Safe(name), err)
	}
	return source, nil
}

func parse(data []byte, namedAsRun bool) (Source, error) {
	content, encoding, err := text.Decode(data)
	content = strings.TrimSpace(content)
	switch {
	case err != nil:
		return Source{}, err
	case strings.HasPrefix(content, "{"):
		return DecodeRun([]byte(content))
	case len(data) > model.MaxFileMB<<20:
		return Source{}, fmt.Errorf("it is larger than the limit of %d MB for a model", model.MaxFileMB)
	}
	spec, err := problems.Catalogue().Parse(data)
	if err != nil && namedAsRun && !strings.Contains(content, "problem") {
		err = runfile.Damaged("it does not start as one")
	}
	source := Source{Spec: spec}
	if encoding == text.Guessed {
		source.Warning = "the file is not UTF-8, and was read as " + encoding + "; if its names look wrong, save it as UTF-8"
	}
	return source, err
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
	if s.Saved == nil {
		return Document{s.Spec, built, engine.NewRun(built), warnings}, nil
	}
	run, err := engine.ResumeRun(built, *s.Saved)
	if err != nil {
		return Document{}, runfile.Damaged(err.Error())
	}
	return Document{s.Spec, built, run, warnings}, nil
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

// DecodeRun reads the content of a saved run.
func DecodeRun(data []byte) (Source, error) {
	spec, saved, err := runfile.Decode(data, problems.Catalogue())
	return Source{Spec: spec, Saved: saved}, err
}
