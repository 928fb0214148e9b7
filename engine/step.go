package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mdptui/approx"
	"mdptui/internal/text"
)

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

// brief is String for a message: safe to show, and not too long.
func (s Step) brief() string { return strings.Trim(text.Quote(s.source), `"`) }

// verb is a kind of step.
type verb struct {
	name string
	// usage shows its forms, in an error.
	usage string
	// parse fills in a step from the words after its name.
	parse func(*Step, []string) error
	// needs says why it cannot be applied to a snapshot, if it cannot.
	needs func(*Snapshot) error
	apply func(*Run, context.Context, Step) error
}

var verbs = []verb{
	{"iterate", "iterate [N]", optionalCount(1), needsStates, (*Run).iterate},
	{"mesh", "mesh N, mesh N to X, or mesh A,B,C", parseMesh, needsMesh, (*Run).mesh},
	{"refine", "refine", noArguments, needsMesh, (*Run).refine},
	{"coarsen", "coarsen", noArguments, needsMesh, (*Run).coarsen},
	{"adapt", "adapt [N]", optionalCount(2), needsMesh, (*Run).adapt},
	{"order", "order K, with K from 1 to 6", parseOrder, needsMesh, (*Run).order},
	{"method", "method spline, monotone, chebyshev, or lsq PIECES", parseMethod, needsMesh, (*Run).method},
	{"bound", "bound [F], or bound monotone", parseBound, needsFunction, (*Run).bound},
	{"eliminate", "eliminate", noArguments, needsFunction, (*Run).eliminate},
	{"solve", "solve [TOL] [epsilon LOSS] [limit N]", parseSolve, needsNothing, (*Run).solve},
	{"prove", "prove [TOL]", parseTolerance, needsNothing, (*Run).prove},
	{"undo", "undo", noArguments, needsNothing, (*Run).undo},
	{"reset", "reset", noArguments, needsNothing, (*Run).reset},
}

func needsNothing(*Snapshot) error { return nil }

func needsMesh(s *Snapshot) error {
	_, err := s.space().mesher()
	return err
}

func needsStates(s *Snapshot) error {
	if s.Value.Shape == nil {
		return errMeshless
	}
	return nil
}

func needsFunction(s *Snapshot) error {
	if s.Value.Shape != nil && s.Plan != nil {
		return errors.New("this result was found without a mesh, and has its bounds; iterate first to work on the mesh")
	}
	return needsStates(s)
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
	for _, v := range verbs {
		names = append(names, v.name)
	}
	i := slices.Index(names, words[0])
	if i < 0 {
		return Step{}, fmt.Errorf("unknown step; %s", text.Suggest(words[0], names))
	}
	step := Step{verb: &verbs[i], source: strings.Join(words, " ")}
	err := step.verb.parse(&step, words[1:])
	if errors.Is(err, errUsage) {
		err = errors.New("write " + step.verb.usage)
	}
	return step, err
}
