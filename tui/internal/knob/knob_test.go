package knob

import (
	"math"
	"testing"

	"mdptui/internal/store/loader"
)

func TestANudgeIsSmallRoundAndCanBeTakenBack(t *testing.T) {
	for x := 0.01; x < 1000; {
		next := nudged(x, 1)
		if step := next/x - 1; step < 0.019 || step > 0.051 {
			t.Fatalf("%g goes to %g", x, next)
		}
		if back := nudged(next, -1); math.Abs(back/x-1) > 1e-9 {
			t.Fatalf("%g goes to %g, and back to %g", x, next, back)
		}
		x = next
	}
}

func TestANudgeStopsAtTheLimitOfItsField(t *testing.T) {
	spec, err := loader.Preset("bearing")
	if err != nil {
		t.Fatal(err)
	}
	knobs := All(spec)
	rate := knobs[Nearest(spec, knobs, "discount_rate")]
	if _, err := rate.Nudge(spec, -1); err == nil {
		t.Error("the discount rate went below 0")
	}
	if key := knobs[Nearest(spec, knobs, "lifetime")].Key; key != "lifetime.shape" {
		t.Errorf("the lifetime's first knob is %s", key)
	}
}
