package engine

import (
	"errors"

	"mdptui/approx"
)

var errMeshless = errors.New("this step needs a mesh, and the problem is too large for one; use solve")

// noSpace stands for the states of a Meshless problem: no nodes, and no function on them.
type noSpace struct{ finiteSpace }

func (noSpace) complete(*Description) error { return nil }

func (noSpace) traits() traits { return traits{} }

func (noSpace) mesher() (mesher, error) { return nil, errMeshless }

func (noSpace) fit(approx.Scheme, []float64) approx.Function { return nil }

func (noSpace) holds(f approx.Function) bool { return f == nil }

// inexactSpace is finite states at which T is itself an estimate. A check that visits them all still proves nothing.
type inexactSpace struct{ finiteSpace }

func (inexactSpace) traits() traits { return traits{} }
