package general_test

import "math"

// This solver of a wearingUnit shares no code with the product. Its cost is straight between the
// nodes of an even grid. Wear and harm only rise until the unit is new, so one sweep from the worst
// state solves it, given the cost of a new unit or the long-run rate. The secant method finds that.

// unitLaw is the law of a draw with mean 1.
type unitLaw struct {
	// written is the law times size, as a model has it.
	written string
	// survival is the chance of passing x, and excess the mean of what lies past it.
	survival, excess func(x float64) float64
	// most is the largest value, or 0 if there is none.
	most float64
}

var (
	exponentialLaw = unitLaw{
		written:  "exponential(mean=size)",
		survival: func(x float64) float64 { return math.Exp(-x) },
		excess:   func(x float64) float64 { return math.Exp(-x) },
	}
	unitLaws = []unitLaw{exponentialLaw, {
		written:  "uniform(min=0, max=2*size)",
		most:     2,
		survival: func(x float64) float64 { return max(1-x/2, 0) },
		excess:   func(x float64) float64 { return math.Pow(max(1-x/2, 0), 2) },
	}, {
		written:  "gamma(shape=2, scale=size/2)",
		survival: func(x float64) float64 { return (1 + 2*x) * math.Exp(-2*x) },
		excess:   func(x float64) float64 { return (1 + x) * math.Exp(-2*x) },
	}, {
		written:  "weibull(shape=0.5, scale=size/2)",
		survival: func(x float64) float64 { return math.Exp(-math.Sqrt(2 * x)) },
		excess:   func(x float64) float64 { return (1 + math.Sqrt(2*x)) * math.Exp(-math.Sqrt(2*x)) },
	}}
)

// cellChance is the chance of a cell, shared between its two ends so as to keep its mean.
type cellChance struct{ near, far, beyond float64 }

// onCells spreads the law times a size over the even cells from 0 to 1.
func (l unitLaw) onCells(size float64, cells int) []cellChance {
	width := 1 / (size * float64(cells))
	chances := make([]cellChance, cells)
	for k := range chances {
		from, to := float64(k)*width, float64(k+1)*width
		meanSurvival := (l.excess(from) - l.excess(to)) / width
		beyond := l.survival(to)
		chances[k] = cellChance{near: l.survival(from) - meanSurvival, far: meanSurvival - beyond, beyond: beyond}
	}
	return chances
}

// plainRun is running for one time from one level of harm.
type plainRun struct {
	time   float64
	growth []cellChance
	// harms are the chances of the next level of harm, from this one up.
	harms []float64
}

type plainGrid struct {
	wearingUnit
	cells int
	// runs and values are by the level of harm, and the values then by wear.
	runs   [][]plainRun
	values [][]float64
	// cost is that of a new unit, or the long-run rate.
	cost float64
}

// onGrid solves the model with some cells along each coordinate, and as many along a continuous control.
func (u wearingUnit) onGrid(cells int) *plainGrid {
	g := &plainGrid{wearingUnit: u, cells: cells}
	levels := map[harmKind]int{noHarm: 1, suddenHarm: 2, gradualHarm: cells + 1}[u.harm]
	g.runs, g.values = make([][]plainRun, levels), make([][]float64, levels)
	for level := range levels {
		g.values[level] = make([]float64, cells+1)
		pace := u.pace * (1 + share(level, levels))
		for _, time := range g.times(pace) {
			growth := u.law.onCells(pace*time, cells)
			g.runs[level] = append(g.runs[level], plainRun{time, growth, g.nextHarms(level, time)})
		}
	}
	g.solve()
	return g
}

// times returns the controls to try at some pace of wear. Beside even ones, they are those
// at which the largest growth just reaches a node, since a run's cost kinks where it can fail.
func (g *plainGrid) times(pace float64) (times []float64) {
	count := g.cells + 1
	if g.harm == gradualHarm {
		count = int(g.longest)
	}
	for k := range count {
		times = append(times, g.shortest+(g.longest-g.shortest)*share(k, count))
	}
	if g.harm == gradualHarm || g.law.most == 0 {
		return times
	}
	for node := range g.cells + 1 {
		time := share(node, g.cells+1) / (pace * g.law.most)
		if time > g.shortest && time < g.longest {
			times = append(times, time)
		}
	}
	return times
}

// share returns the place of one of some even nodes from 0 to 1.
func share(node, nodes int) float64 { return float64(node) / float64(max(nodes-1, 1)) }

func (g *plainGrid) nextHarms(level int, time float64) []float64 {
	above := len(g.values) - 1 - level
	if above == 0 {
		return []float64{1}
	}
	if g.harm == suddenHarm {
		sound := math.Exp(-g.harmPace * time)
		return []float64{sound, 1 - sound}
	}
	chances, cells := make([]float64, above+1), exponentialLaw.onCells(g.harmPace*time, g.cells)
	for k, cell := range cells[:above] {
		chances[k] += cell.near
		chances[k+1] += cell.far
	}
	chances[above] += cells[above-1].beyond
	return chances
}

func (g *plainGrid) solve() {
	const precision = 1e-10
	last, lastGap := 0.0, g.sweep(0)
	for g.cost = 1; math.Abs(g.cost-last) > precision*g.cost; {
		gap := g.sweep(g.cost)
		g.cost, last, lastGap = g.cost-gap*(g.cost-last)/(gap-lastGap), g.cost, gap
	}
}

// sweep sets the values for a guess of the cost, and returns by how much running a new unit exceeds its value.
func (g *plainGrid) sweep(guess float64) float64 {
	renewed, rate := guess, 0.0
	if g.criterion == longRun {
		renewed, rate = 0, guess
	}
	var best float64
	for level := len(g.values) - 1; level >= 0; level-- {
		var worse [][]float64
		for _, run := range g.runs[level] {
			worse = append(worse, g.afterWorsening(level, run))
		}
		for node := g.cells; node >= 0; node-- {
			best = math.Inf(1)
			for k, run := range g.runs[level] {
				best = min(best, g.runValue(level, node, run, worse[k], renewed, rate))
			}
			g.values[level][node] = min(best, g.price+renewed)
		}
	}
	return best - renewed
}

// afterWorsening returns, by wear, the values of the higher levels of harm times their chances.
func (g *plainGrid) afterWorsening(level int, run plainRun) []float64 {
	sums := make([]float64, g.cells+1)
	for k, chance := range run.harms[1:] {
		for node, value := range g.values[level+1+k] {
			sums[node] += chance * value
		}
	}
	return sums
}

// runValue is the cost of repeating a run until the unit leaves its node.
func (g *plainGrid) runValue(level, node int, run plainRun, worse []float64, renewed, rate float64) float64 {
	values, unharmed := g.values[level], run.harms[0]
	values[node] = 0 // staying is accounted for by the division
	ahead, failure, staying := 0.0, 1.0, 0.0
	for k, cell := range run.growth[:g.cells-node] {
		near, far := node+k, node+k+1
		ahead += cell.near*(unharmed*values[near]+worse[near]) + cell.far*(unharmed*values[far]+worse[far])
		failure = cell.beyond
	}
	if node < g.cells {
		staying = run.growth[0].near * unharmed
	}
	carry := math.Exp(-g.fading * run.time)
	breakdown := failure * g.breakdown
	if g.criterion == discounted {
		breakdown *= carry
	}
	wear, harm := share(node, g.cells+1), share(level, len(g.values))
	cost := g.inspection + run.time*(g.running*(wear*wear+harm)-rate) + breakdown
	return (cost + carry*(ahead+failure*renewed)) / (1 - carry*staying)
}

// at returns the cost from a state that is a node.
func (g *plainGrid) at(wear, harm float64) float64 {
	level := math.Round(harm * float64(len(g.values)-1))
	return g.values[int(level)][int(math.Round(wear*float64(g.cells)))]
}
