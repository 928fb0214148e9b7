// Package runfile is the format of saved runs.
package runfile

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/text"
)

// Damaged returns the error for a saved run that cannot be trusted.
func Damaged(cause string) error {
	return fmt.Errorf("this saved run is damaged: %s; restore it from a copy, or solve the model again", text.Safe(cause))
}

// Save writes a run to a file, atomically.
func Save(path string, spec model.Spec, s *engine.Snapshot) error {
	data, err := Encode(spec, s)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

// Encode returns the saved form of a run.
func Encode(spec model.Spec, s *engine.Snapshot) ([]byte, error) {
	f := runFile{header: header{formatName, formatVersion}, Model: spec.TOML(false), Steps: append([]string{}, s.Steps...),
		Tolerance: s.Tolerance, Shortfall: s.Shortfall, History: []historyRow{},
		Scheme: packScheme(s.Scheme), Moving: s.Moving, Cut: cutData(s.Cut), Function: packFunction(s.Value)}
	if previous := packFunction(s.Previous); !reflect.DeepEqual(previous, f.Function) {
		f.Previous = &previous
	}
	for _, row := range s.Iterations {
		f.History = append(f.History, historyRow{row.Points, row.End, row.Order, row.Method,
			figure(row.Rise), figure(row.Fall), figure(row.Value), figure(row.Delta), figure(row.Margin)})
	}
	if s.Check != nil {
		f.Check = &checkData{s.Check.Guaranteed, map[string]figure{}}
		for name, value := range checkFigures(s.Check) {
			f.Check.Figures[name] = figure(*value)
		}
	}
	var err error
	if f.Checksum, err = f.digest(); err != nil {
		return nil, fmt.Errorf("cannot save this run: %w", err)
	}
	data, err := json.Marshal(f)
	return append(data, '\n'), err
}

func (f runFile) digest() (string, error) {
	f.Checksum = ""
	data, err := json.Marshal(f)
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]), err
}

// Decode reads what Encode wrote.
func Decode(data []byte, kinds model.Catalogue) (model.Spec, *engine.Snapshot, error) {
	var f runFile
	switch err := json.Unmarshal(data, &f.header); {
	case err != nil:
		return model.Spec{}, nil, Damaged(err.Error())
	case f.Format != formatName:
		return model.Spec{}, nil, errors.New("this JSON is not a saved run; give a model in TOML, or a file written by --save")
	case f.Version > formatVersion:
		return model.Spec{}, nil, fmt.Errorf("this run was saved by a newer mdptui, in format version %d, and this one reads up to %d; upgrade mdptui", f.Version, formatVersion)
	}
	if err := json.Unmarshal(data, &f); err != nil {
		return model.Spec{}, nil, Damaged(err.Error())
	}
	if digest, err := f.digest(); err != nil || digest != f.Checksum {
		return model.Spec{}, nil, Damaged("its content does not match its checksum")
	}
	spec, err := kinds.ParseText(f.Model)
	if err != nil {
		return model.Spec{}, nil, Damaged(err.Error())
	}
	s, err := f.snapshot()
	if err != nil {
		return model.Spec{}, nil, Damaged(err.Error())
	}
	return spec, s, nil
}

func (f runFile) snapshot() (s *engine.Snapshot, err error) {
	s = &engine.Snapshot{Steps: f.Steps, Tolerance: f.Tolerance, Shortfall: f.Shortfall, Scheme: f.Scheme.unpack(), Moving: f.Moving, Cut: engine.Cut(f.Cut)}
	if s.Value, err = f.Function.unpack(); err != nil {
		return nil, err
	}
	if s.Previous = s.Value; f.Previous != nil {
		if s.Previous, err = f.Previous.unpack(); err != nil {
			return nil, err
		}
	}
	for _, row := range f.History {
		s.Iterations = append(s.Iterations, engine.Iteration{Points: row.Points, End: row.End, Order: row.Order, Method: row.Method,
			Rise: float64(row.Rise), Fall: float64(row.Fall), Value: float64(row.Value), Delta: float64(row.Delta), Margin: float64(row.Margin)})
	}
	if f.Check != nil {
		s.Check = &engine.Check{Guaranteed: f.Check.Guaranteed}
		for name, value := range checkFigures(s.Check) {
			*value = float64(f.Check.Figures[name])
		}
	}
	return s, nil
}

// checkFigures names the numbers of a check.
func checkFigures(c *engine.Check) map[string]*float64 {
	return map[string]*float64{
		"lower": &c.Cost.Lower, "upper": &c.Cost.Upper, "theorem_lower": &c.Theorem.Lower, "theorem_upper": &c.Theorem.Upper,
		"stage_count_lower": &c.StageCount.Lower, "stage_count_upper": &c.StageCount.Upper, "below": &c.Below, "above": &c.Above,
		"loss": &c.Loss, "delta_minus": &c.DeltaMinus, "delta_plus": &c.DeltaPlus, "eps_minus": &c.EpsMinus, "eps_plus": &c.EpsPlus,
		"n0": &c.N0, "alpha1": &c.Alpha1, "eta_minus": &c.EtaMinus, "eta_plus": &c.EtaPlus, "eps0": &c.Eps0, "fitted_loss": &c.FittedLoss,
	}
}

func packCurve(c *approx.Curve) (pieces []pieceData) {
	for i := 0; c != nil && i < len(c.Pieces); i++ {
		p := c.Pieces[i]
		pieces = append(pieces, pieceData(append([]float64{p.From, p.To}, p.Coef[:]...)))
	}
	return pieces
}

func unpackCurve(pieces []pieceData) *approx.Curve {
	if len(pieces) == 0 {
		return nil
	}
	c := new(approx.Curve)
	for _, p := range pieces {
		c.Pieces = append(c.Pieces, approx.Piece{From: p[0], To: p[1], Coef: [6]float64(p[2:])})
	}
	return c
}

func packScheme(s approx.Scheme) schemeData {
	return schemeData{s.Points, s.Breaks, s.Order, s.Method, s.Pieces, packCurve(s.Trend)}
}

func (s schemeData) unpack() approx.Scheme {
	return approx.Scheme{Points: s.Points, Breaks: s.Breaks, Order: s.Order, Method: s.Method, Pieces: s.Pieces, Trend: unpackCurve(s.Trend)}
}

func packFunction(v engine.Value) functionData {
	f := functionData{Rate: v.Rate}
	switch shape := v.Shape.(type) {
	case *approx.Curve:
		f.Pieces = packCurve(shape)
	case *approx.Cone:
		scheme, dimension, values := shape.Parts()
		packed := packScheme(scheme)
		f.Scheme, f.Dimension, f.Values = &packed, dimension, values
	case approx.Table:
		f.Values = shape
	}
	return f
}

func (f functionData) unpack() (engine.Value, error) {
	switch {
	case len(f.Pieces) > 0:
		return engine.Value{Shape: unpackCurve(f.Pieces), Rate: f.Rate}, nil
	case f.Scheme == nil:
		return engine.Value{Shape: approx.Table(f.Values), Rate: f.Rate}, nil
	}
	scheme := f.Scheme.unpack()
	if scheme.Validate(f.Dimension) != nil || scheme.Size(f.Dimension) != len(f.Values) {
		return engine.Value{}, errors.New("its function does not fit its mesh")
	}
	return engine.Value{Shape: scheme.Fit(f.Dimension, f.Values), Rate: f.Rate}, nil
}
