package engine

import (
	"context"
	"math"
)

// Certifier is a Problem on finite states that bounds its optimal cost by an argument of its own.
// Every check takes that if neither model C nor model I holds, as for a long-run rate with costs of
// any sign. Otherwise it only narrows the bounds on the cost, where they miss the tolerance.
type Certifier interface {
	// Certify proves bounds around v, which may be any function, with rounding allowed for.
	Certify(ctx context.Context, v Value) (Certificate, error)
}

// Certificate is a Certifier's result. Its fields mean what those of a Check do, and are infinite
// where nothing is proved.
type Certificate struct {
	Cost               Interval
	Below, Above, Loss float64
	EtaMinus, EtaPlus  float64
	Remark             string
}

// certified returns the snapshot with the bounds that its problem proves.
func (s *Snapshot) certified(ctx context.Context, certifier Certifier, how sampling) (*Snapshot, error) {
	if s.Description.contracts() || s.Description.stageFloor() > 0 {
		return s.narrowed(ctx, certifier, how)
	}
	proved, err := certifier.Certify(ctx, s.Value)
	if err != nil {
		return nil, err
	}
	check := emptyCheck()
	check.Guaranteed = !s.Cut.Estimated
	check.Cost, check.Below, check.Above = proved.Cost, proved.Below, proved.Above
	check.Loss, check.FittedLoss = proved.Loss, proved.Loss
	check.EtaMinus, check.EtaPlus, check.Eps0 = proved.EtaMinus, proved.EtaPlus, proved.EtaPlus
	check.Remark = proved.Remark
	next := s.withCheck(check)
	if last := len(next.Iterations) - 1; last >= 0 { // a row that is not yet shared
		next.Iterations[last].Delta = math.NaN()
	}
	return next, nil
}

// narrowed returns the snapshot with the engine's own check, narrowed by the problem's if need be.
func (s *Snapshot) narrowed(ctx context.Context, certifier Certifier, how sampling) (*Snapshot, error) {
	plain := *s
	plain.Problem = struct{ Problem }{s.Problem} // which has no other ability
	checked, err := plain.checked(ctx, how)
	if err != nil {
		return nil, err
	}
	check := *checked.Check
	if check.Cost.reach(checked.Cost()) > checked.allowance(checked.Tolerance) {
		proved, err := certifier.Certify(ctx, s.Value)
		if err != nil {
			return nil, err
		}
		check.Cost = check.Cost.intersect(proved.Cost)
	}
	return s.withCheck(check), nil
}
