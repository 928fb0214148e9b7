package discrete

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/problems/internal/discrete/network"
)

// discounted is the expected discounted cost, for ever or until a final state. The engine bounds it
// as the thesis does, from the constants of model C or of model I.
type discounted struct {
	net         *network.Network
	description engine.Description
}

func newDiscounted(net *network.Network) (*discounted, error) {
	floor, potential, err := instantPotential(net)
	if err != nil {
		return nil, err
	}
	d := &discounted{net: net}
	d.description = engine.Description{Criterion: engine.Discounted, States: net.States()}
	d.description.Nonnegative = !net.Any(func(a *network.Action) bool { return a.LeastCost() < 0 })
	d.description.Alpha, d.description.Ceiling = d.greatestDiscount(), d.ceiling()
	d.setStageFloor(floor, potential)
	return d, nil
}

// greatestDiscount is the α of model C, rounded up. It is 1 or more if an action takes no time.
func (d *discounted) greatestDiscount() float64 {
	lost := 1.0
	for i := range d.net.Actions {
		t := d.net.TimingOf(&d.net.Actions[i])
		lost = min(lost, t.Lost*(1-t.Doubt))
	}
	return 1 - lost + network.Epsilon
}

// ceiling bounds the cost of the policy that is cheapest for its discount. It is above 0, and
// infinite if some state has only instant actions.
func (d *discounted) ceiling() float64 {
	ceiling := math.SmallestNonzeroFloat64
	for state := range d.net.States() {
		least := math.Inf(1)
		for _, a := range d.net.Choices(state) {
			if t := d.net.TimingOf(&a); t.Lost > 0 {
				forEver := (a.Cost + float64(a.Doubt)) / t.Lost
				least = min(least, forEver+2*t.Doubt*math.Abs(forEver))
			}
		}
		ceiling = max(ceiling, least)
	}
	return ceiling
}

// setStageFloor sets the constants of model I, from a potential under which each instant action
// costs a floor or more. Lowered by a constant, it makes every other action cost that floor too.
func (d *discounted) setStageFloor(floor float64, potential []float64) {
	const leastFloorShare = 1e-6 // of the depth, under which their sum would lose the floor's digits
	isFlat := slices.Min(potential) == 0
	depth := 0.0
	for i := range d.net.Actions {
		a := &d.net.Actions[i]
		slack := a.LeastCost()
		if !isFlat {
			slack, _ = d.net.Excess(a, potential)
		}
		if t := d.net.TimingOf(a); t.Lost > 0 {
			depth = max(depth, (floor-slack)/(t.Lost*(1-t.Doubt)))
		} else {
			floor = min(floor, slack)
		}
	}
	// This covers the rounding of the depth, of the lowered potential, and of K1 + K2.
	proved := floor - 4*network.Epsilon*(floor+depth+network.Largest(potential))
	described := &d.description
	if isFlat && floor >= leastFloorShare*depth { // the thesis's own constants
		described.K1, described.K2 = proved-depth, depth
	} else {
		described.K1, described.Ceiling = proved, 0
		described.Base = approx.Table(potential).Affine(1, -depth)
	}
}

func (d *discounted) Describe() engine.Description { return d.description }

func (d *discounted) Bellman(value engine.Value, _ float64) engine.Operator {
	// The engine's bounds are a few operations on the residual, whose rounding this share covers.
	const boundRounding = 16 * network.Epsilon
	v := tableOf(value)
	return operator(func(state int) engine.Choice {
		least, doubt := d.net.Least(state, v)
		return engine.Choice{Value: least, Error: doubt + boundRounding*math.Abs(least-v[state])}
	})
}

// Certify serves where the engine's bounds are too wide only by rounding. They charge the largest
// rounding of any state to every stage, which with a factor near 1 can dwarf a small cost.
func (d *discounted) Certify(ctx context.Context, value engine.Value) (engine.Certificate, error) {
	inf, v := math.Inf(1), tableOf(value)
	c := engine.Certificate{
		Cost:  engine.Interval{Lower: -inf, Upper: inf},
		Below: inf, Above: inf, Loss: inf, EtaMinus: inf, EtaPlus: inf,
	}
	policy := d.net.Greedy(v)
	d.net.MakeProper(policy)
	if solved, err := d.net.IsSolution(ctx, v, policy); err != nil || !solved {
		return c, err
	}
	proved, err := d.net.Enclose(ctx, v, policy)
	c.Cost = engine.Interval{Lower: proved.Lower[0], Upper: proved.Upper[0]}
	return c, err
}

func (d *discounted) solve(
	ctx context.Context, from approx.Table, tolerance float64,
) (engine.Value, bool, error) {
	found, err := d.net.Minimise(ctx, from, tolerance)
	return engine.Value{Shape: approx.Table(found.Values)}, found.Settled, err
}

func (d *discounted) read(v approx.Table) reading { return greedy{d.net, v} }

// greedy is the policy that takes the first action of least price.
type greedy struct {
	net *network.Network
	v   []float64
}

func (g greedy) best(state int) *network.Action {
	best, _ := g.net.Best(state, g.v)
	return best
}

func (g greedy) price(_ int, a *network.Action) float64 { return g.net.Price(a, g.v) }

func (d *discounted) inferior(_ context.Context, v approx.Table, below, above float64) ([]int, error) {
	return dearerActions(d.net, func(a *network.Action) bool {
		return isDearer(d.net, a, v, below, v[a.State]+above)
	}), nil
}

// isDearer reports whether an action's price is over a ceiling, even if the costs that follow it
// are as far below v as they can be (theorem 3.3).
func isDearer(net *network.Network, a *network.Action, v []float64, below, ceiling float64) bool {
	price, doubt := net.Appraise(a, v)
	t := net.TimingOf(a)
	fall := (t.Discount + t.Doubt*t.Lost) * below
	return price-fall-2*doubt > ceiling+2*network.Epsilon*(math.Abs(ceiling)+fall)
}

// dearerActions returns the IDs of the actions that pass a test.
func dearerActions(net *network.Network, test func(*network.Action) bool) (ids []int) {
	for i := range net.Actions {
		if a := &net.Actions[i]; a.ID != network.NoID && test(a) {
			ids = append(ids, int(a.ID))
		}
	}
	return ids
}

func (d *discounted) structure() string {
	if d.net.Any(d.net.Instant) {
		return "Some actions take no time, and every loop of them has a cost: model I."
	}
	return "Every action takes time: model C."
}
