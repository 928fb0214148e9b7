package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
)

// Axis is a key and the values that it takes.
type Axis struct {
	Key    string
	Values []float64
}

func (s *Sweep) parseAxis(source string) (Axis, error) {
	key, span, _ := strings.Cut(strings.ToLower(source), "=")
	key = strings.TrimSpace(key)
	if err := s.checkKey(key); err != nil {
		return Axis{}, err
	}
	values, err := parseRange(span)
	return Axis{key, values}, err
}

// checkKey says why a key cannot be varied, if it cannot.
func (s *Sweep) checkKey(key string) error {
	if _, err := s.Spec.With(key, "1"); err != nil {
		return err
	}
	numbers := []model.Type{model.Number, model.Whole, model.Formula, model.Law, model.Expression}
	field, isArgument, _ := s.Spec.Field(key)
	if !isArgument && !slices.Contains(numbers, field.Type) {
		return fmt.Errorf("%s is not a number; vary a number, or an argument of a law, as in lifetime.shape", key)
	}
	if slices.ContainsFunc(s.Axes, func(other Axis) bool { return other.Key == key }) {
		return errors.New("that key is varied twice; keep one range")
	}
	return nil
}

// parseRange returns the values of FROM:TO:COUNT, which may end in :log.
func parseRange(source string) ([]float64, error) {
	source, logarithmic := strings.CutSuffix(strings.TrimSpace(source), ":log")
	parts := strings.Split(source, ":")
	if len(parts) != 3 {
		return nil, errors.New("write KEY=FROM:TO:COUNT, as in failure_cost=1:10:19")
	}
	from, fromErr := model.Constant(parts[0])
	to, toErr := model.Constant(parts[1])
	count, countErr := strconv.Atoi(strings.TrimSpace(parts[2]))
	switch {
	case fromErr != nil || toErr != nil:
		return nil, errors.Join(fromErr, toErr)
	case countErr != nil || count < 1 || count > maxPoints:
		return nil, fmt.Errorf("the count must be a whole number from 1 to %d", maxPoints)
	case logarithmic && !(from > 0 && to > 0):
		return nil, errors.New("a log range needs both ends above 0")
	}
	values := numeric.Even(0, 1, max(count, 2))[:count]
	for i, share := range values {
		if logarithmic {
			values[i] = tidy(from * math.Pow(to/from, share))
		} else {
			values[i] = tidy(between(from, to, share))
		}
	}
	return values, nil
}

// between goes a share of the way from one number to another, and lands on 0 if it misses that only by rounding.
func between(from, to, share float64) float64 {
	const rounding = 1e-14
	x := from*(1-share) + to*share
	if math.Abs(x) < rounding*min(math.Abs(from), math.Abs(to)) {
		return 0
	}
	return x
}

// tidy turns 0.30000000000000004 into 0.3.
func tidy(x float64) float64 {
	const digits = 13
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}
