package horizon

import (
	"errors"

	"mdptui/approx"
	"mdptui/engine"
)

func (p *problem) Structure() []string {
	return []string{
		p.life.DescribeHazard(p.ages),
		"V falls with time (section 6.4), so the monotone check applies to any V that does.",
	}
}

// Monotone asks nothing of the model. A later start leaves less time
// to pay for, so T(V) falls with time whenever V does and is not negative.
func (p *problem) Monotone(v engine.Value) error {
	curve := v.Shape.(*approx.Curve)
	_, neverRises := curve.Monotone()
	if !neverRises || curve.Eval(p.horizon) < 0 {
		return errors.New("the function must fall with time and stay positive, " +
			"and this one does not; iterate with order 2 or method monotone first")
	}
	return nil
}
