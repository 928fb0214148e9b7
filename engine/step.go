package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mdptui/approx"
	"mdptui/internal/text"
)

const maxCount = 100_000

// Step is one instruction to a Run. ParseSteps makes them.
type Step struct {
	verb   *verb
	source string

	count    int       // iterations, points, order, pieces or fineness; 0 means the default
	points   []float64 // a listed mesh
	end      *float64  // the X of "mesh N to X"
	method   approx.Method
	monotone bool
	tol      float64 // on the cost, relative
	loss     float64 // on the policy, absolute
}

// String returns the step as ParseSteps reads it.
func (s Step) String() string { return s.source }

func (s Step) brief() string { return strings.Trim(text.Quote(s.source), `"`) }

type verb struct {
	name, usage string
	parse       func(*Step, []string) error
	apply       func(*Run, context.Context, Step) error
	needsMesh   bool
}

var errUsage = errors.New("that is not its form")

var verbs = []verb{
	{"iterate", "iterate [N]", optionalCount(1), (*Run).iterate, false},
	{"mesh", "mesh N, mesh N to X, or mesh A,B,C", parseMesh, (*Run).mesh, true},
	{"refine", "refine", noArguments, (*Run).refine, true},
	{"coarsen", "coarsen", noArguments, (*Run).coarsen, true},
	{"adapt", "adapt [N]", optionalCount(2), (*Run).adapt, true},
	{"order", "order K, with K from 1 to 6", parseOrder, (*Run).order, true},
	{"method", "method spline, monotone, chebyshev, or lsq PIECES", parseMethod, (*Run).method, true},
	{"bound", "bound [F], or bound monotone", parseBound, (*Run).bound, false},
	{"eliminate", "eliminate", noArguments, (*Run).eliminate, false},
	{"solve", "solve [TOL] [epsilon LOSS] [limit N]", parseSolve, (*Run).solve, false},
	{"undo", "undo", noArguments, (*Run).undo, false},
	{"reset", "reset", noArguments, (*Run).reset, false},
}

// ParseSteps reads steps separated by semicolons or line ends. A # starts a comment.
func ParseSteps(source string) ([]Step, error) {
	var steps []Step
	for line := range strings.Lines(strings.ReplaceAll(text.PlainSymbols(source), "\r", "\n")) {
		line, _, _ = strings.Cut(line, "#")
		for part := range strings.SplitSeq(line, ";") {
			words := strings.Fields(strings.ToLower(part))
			if len(words) == 0 {
				continue
			}
			step, err := parseStep(words)
			if err != nil {
				return nil, fmt.Errorf("step %d, %s: %w", len(steps)+1, text.Quote(strings.TrimSpace(part)), err)
			}
			steps = append(steps, step)
		}
	}
	return steps, nil
}

func parseStep(words []string) (Step, error) {
	var names []string
	for i := range verbs {
		v := &verbs[i]
		if names = append(names, v.name); v.name != words[0] {
			continue
		}
		step := Step{verb: v, source: strings.Join(words, " ")}
		if err := v.parse(&step, words[1:]); err != nil {
			if errors.Is(err, errUsage) {
				err = errors.New("write " + v.usage)
			}
			return Step{}, err
		}
		return step, nil
	}
	return Step{}, fmt.Errorf("unknown step; %s", text.Suggest(words[0], names))
}

func parseCount(word string, least, most int) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%s must be a whole number from %d to %d", text.Quote(word), least, most)
	}
	return n, nil
}

func noArguments(_ *Step, words []string) error {
	if len(words) > 0 {
		return errUsage
	}
	return nil
}

func optionalCount(least int) func(*Step, []string) error {
	return func(s *Step, words []string) (err error) {
		if len(words) == 1 {
			s.count, err = parseCount(words[0], least, maxCount)
			return err
		}
		return noArguments(s, words)
	}
}

func parseOrder(s *Step, words []string) (err error) {
	if len(words) != 1 {
		return errUsage
	}
	s.count, err = parseCount(words[0], 1, approx.MaxOrder)
	return err
}

func parseMesh(s *Step, words []string) error {
	if list := strings.Join(words, " "); strings.Contains(list, ",") && !slices.Contains(words, "to") {
		for word := range strings.SplitSeq(strings.TrimSuffix(list, ","), ",") {
			x, err := text.ParseNumber(word)
			if err != nil {
				return err
			}
			s.points = append(s.points, x)
		}
		return nil
	}
	if len(words) == 3 && words[1] == "to" {
		end, err := text.ParseNumber(words[2])
		if err != nil {
			return err
		}
		s.end, words = &end, words[:1]
	}
	if len(words) == 0 {
		return errUsage
	}
	return optionalCount(2)(s, words)
}

func parseMethod(s *Step, words []string) error {
	if len(words) == 0 {
		return errUsage
	}
	names := []string{string(approx.Spline), string(approx.Monotone), string(approx.LeastSquares), string(approx.Chebyshev)}
	if !slices.Contains(names, words[0]) {
		return fmt.Errorf("unknown method; %s", text.Suggest(words[0], names))
	}
	if s.method = approx.Method(words[0]); s.method != approx.LeastSquares {
		return noArguments(s, words[1:])
	}
	if len(words) == 1 {
		return errUsage
	}
	return optionalCount(1)(s, words[1:])
}

func parseBound(s *Step, words []string) (err error) {
	switch {
	case len(words) != 1:
		return noArguments(s, words)
	case words[0] == "monotone":
		s.monotone = true
	case words[0][0] >= 'a':
		return errUsage
	default:
		s.count, err = parseCount(words[0], 1, 1000)
	}
	return err
}

func parseSolve(s *Step, words []string) (err error) {
	if len(words)%2 == 1 {
		if words[0][0] >= 'a' {
			return errUsage
		}
		if s.tol, err = text.ParseNumber(words[0]); err == nil && !(s.tol > 0 && s.tol < 1) {
			err = errors.New("the tolerance is relative; give one between 0 and 1, such as 1e-6")
		}
		words = words[1:]
	}
	for ; err == nil && len(words) > 0; words = words[2:] {
		switch words[0] {
		case "limit":
			s.count, err = parseCount(words[1], 1, maxCount)
		case "epsilon":
			if s.loss, err = text.ParseNumber(words[1]); err == nil && s.loss <= 0 {
				err = errors.New("epsilon is the most that the policy may lose; give a positive amount")
			}
		default:
			return errUsage
		}
	}
	return err
}
