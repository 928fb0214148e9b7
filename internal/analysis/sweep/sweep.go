// Package sweep solves a model over a grid of values of its keys.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
)

const maxPoints = 10_000_000

// Axis is a key and the values that it takes.
type Axis struct {
	Key    string
	Values []float64
}

// Sweep is a grid of models. The first axis varies slowest.
type Sweep struct {
	Spec model.Spec
	Axes []Axis
	// Tolerance is that of each solve; 0 means the default.
	Tolerance float64
	// From and To bound the indices of the points to solve.
	From, To int
}

// Point is one model's result. Err is set if it could not be built, or did not converge.
type Point struct {
	Values  []float64
	Cost    float64
	Bounds  engine.Interval
	Figures []model.Figure // nil if it could not be built
	Err     error
}

// New reads ranges of the form KEY=FROM:TO:COUNT, with :log for even ratios.
func New(spec model.Spec, ranges []string) (*Sweep, error) {
	s := &Sweep{Spec: spec, To: 1}
	for _, source := range ranges {
		axis, err := s.parseAxis(source)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text.Quote(source), err)
		}
		if s.Axes, s.To = append(s.Axes, axis), s.To*len(axis.Values); s.To > maxPoints {
			return nil, fmt.Errorf("the sweep is past the limit of %d points; use smaller counts", maxPoints)
		}
	}
	return s, s.checkFixedKeys()
}

// checkFixedKeys refuses a fault that no point of the sweep would mend.
func (s *Sweep) checkFixedKeys() error {
	_, spec, err := s.specAt(0)
	for _, field := range spec.Kind.Scalars() {
		varied := slices.ContainsFunc(s.Axes, func(axis Axis) bool { return strings.Split(axis.Key, ".")[0] == field.Key })
		if fault := field.Check(spec.Texts[field.Key]); err == nil && fault != nil && !varied {
			err = model.Fault(field.Key, fault)
		}
	}
	return err
}

func (s *Sweep) parseAxis(source string) (Axis, error) {
	key, span, _ := strings.Cut(strings.ToLower(source), "=")
	span, logarithmic := strings.CutSuffix(strings.TrimSpace(span), ":log")
	axis, parts := Axis{Key: strings.TrimSpace(key)}, strings.Split(span, ":")
	if _, err := s.Spec.With(axis.Key, "1"); err != nil {
		return axis, err
	}
	if field, err := s.Spec.Kind.Field(axis.Key); err == nil && (field.Type == model.Label || field.Type == model.Lifetime) {
		return axis, fmt.Errorf("%s is not a number; vary a number, or an argument of a law, as in lifetime.shape", axis.Key)
	}
	if slices.ContainsFunc(s.Axes, func(other Axis) bool { return other.Key == axis.Key }) {
		return axis, errors.New("that key is varied twice; keep one range")
	}
	if len(parts) != 3 {
		return axis, errors.New("write KEY=FROM:TO:COUNT, as in failure_cost=1:10:19")
	}
	from, fromErr := model.Constant(parts[0])
	to, toErr := model.Constant(parts[1])
	count, countErr := strconv.Atoi(strings.TrimSpace(parts[2]))
	switch {
	case fromErr != nil || toErr != nil:
		return axis, errors.Join(fromErr, toErr)
	case countErr != nil || count < 1 || count > maxPoints:
		return axis, fmt.Errorf("the count must be a whole number from 1 to %d", maxPoints)
	case logarithmic && !(from > 0 && to > 0):
		return axis, errors.New("a log range needs both ends above 0")
	}
	for _, share := range numeric.Even(0, 1, max(count, 2))[:count] {
		x := from*(1-share) + to*share
		if logarithmic {
			x = from * math.Pow(to/from, share)
		} else if math.Abs(x) < 1e-14*min(math.Abs(from), math.Abs(to)) {
			x = 0
		}
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 13, 64), 64) // 0.3, not 0.30000000000000004
		axis.Values = append(axis.Values, x)
	}
	return axis, nil
}

// MixedNote goes with a sweep that MixesCriteria.
const MixedNote = "At discount_rate 0 the cost is per unit time; at the other rates it is a discounted total."

// MixesCriteria reports whether some costs are long-run rates and others are totals.
func (s *Sweep) MixesCriteria() bool {
	spansZero := slices.ContainsFunc(s.Axes, func(axis Axis) bool {
		return axis.Key == model.DiscountRate.Key && slices.Contains(axis.Values, 0) && slices.Max(axis.Values) > 0
	})
	if !spansZero {
		return false
	}
	// Only a Relative problem has a long-run criterion.
	doc, err := loader.StartPreset(s.Spec.Kind.Name)
	return err == nil && doc.Model.Describe().Relative
}

// Shard keeps part I of N, given as "I/N". The parts follow each other, so their rows join in order.
func (s *Sweep) Shard(source string) error {
	first, second, _ := strings.Cut(source, "/")
	part, partErr := strconv.Atoi(first)
	parts, partsErr := strconv.Atoi(second)
	if partErr != nil || partsErr != nil || part < 1 || part > parts || parts > maxPoints {
		return fmt.Errorf("%s is not a shard; write I/N with I from 1 to N, as in 1/4", text.Quote(source))
	}
	s.From, s.To = (part-1)*s.To/parts, part*s.To/parts
	return nil
}

// specAt returns the values and the model of a point.
func (s *Sweep) specAt(index int) (values []float64, spec model.Spec, err error) {
	values, spec = make([]float64, len(s.Axes)), s.Spec
	for i, axis := range slices.Backward(s.Axes) {
		values[i], index = axis.Values[index%len(axis.Values)], index/len(axis.Values)
		if err == nil {
			spec, err = spec.With(axis.Key, text.Exact(values[i]))
		}
	}
	return values, spec, err
}

// solve returns a point, and its snapshot if it could be built.
func (s *Sweep) solve(ctx context.Context, index int, warm *engine.Snapshot, tol float64) (Point, *engine.Snapshot) {
	values, spec, err := s.specAt(index)
	var doc loader.Document
	if err == nil {
		doc, err = loader.Source{Spec: spec}.Start()
	}
	if err != nil {
		return Point{Values: values, Err: err}, nil
	}
	if warm != nil {
		doc.Run = engine.WarmRun(doc.Model, warm)
	}
	doc.Run.Tolerance = tol
	err = doc.Run.Do(ctx, "solve")
	result := doc.Run.Snapshot()
	return Point{values, result.Cost(), result.Bounds(), doc.Model.Policy(ctx, result).Figures, err}, result
}

// Run solves the points on all cores, and emits them in order. Each starts warm
// from a rough solution at the middle of the whole grid, so that no result
// depends on the number of cores or of shards.
func (s *Sweep) Run(ctx context.Context, emit func(Point)) error {
	middle := 0
	for _, axis := range s.Axes {
		middle = middle*len(axis.Values) + len(axis.Values)/2
	}
	inner := parallel.Unmetered(ctx)
	_, warm := s.solve(inner, middle, nil, 1e-2)
	var mutex sync.Mutex
	waiting, next := map[int]Point{}, 0
	return parallel.Each(ctx, s.To-s.From, func(i int) {
		point, _ := s.solve(inner, s.From+i, warm, s.Tolerance)
		mutex.Lock()
		defer mutex.Unlock()
		for waiting[i] = point; ctx.Err() == nil; next++ {
			ready, found := waiting[next]
			if !found {
				break
			}
			delete(waiting, next)
			emit(ready)
		}
	})
}
