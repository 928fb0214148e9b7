package draw

import (
	"fmt"
	"math"

	"mdptui/internal/text"
)

const (
	// maxCount limits a binomial's n and a Poisson's mean. Either then has some 16,000 likely values.
	maxCount = 1e6
	// negligibleChance is relative to that of the likeliest value.
	negligibleChance = 1e-17
)

func (d *Distribution) setBernoulli() error {
	p, err := d.within(0, "p", 0, 1)
	if p < 1 {
		d.Atoms = append(d.Atoms, Atom{0, 1 - p})
	}
	if p > 0 {
		d.Atoms = append(d.Atoms, Atom{1, p})
	}
	return err
}

func (d *Distribution) setBinomial() error {
	const rounding = 1e-9
	count, err := d.within(0, "n", 0, maxCount)
	if err != nil {
		return err
	}
	n := math.Round(count)
	if math.Abs(count-n) > rounding {
		return fmt.Errorf("n is %s; keep it a whole number, as with floor(...)", text.Number(count, 6))
	}
	p, err := d.within(1, "p", 0, 1)
	switch {
	case err != nil:
		return err
	case p == 1:
		return d.certain(n)
	}
	d.spreadFrom(math.Floor((n+1)*p), func(k float64) float64 { return (n - k) / (k + 1) * p / (1 - p) })
	return nil
}

func (d *Distribution) setPoisson() error {
	mean, err := d.within(0, "mean", 0, maxCount)
	if err == nil {
		d.spreadFrom(math.Floor(mean), func(k float64) float64 { return mean / (k + 1) })
	}
	return err
}

// spreadFrom lists the likely values, outward from the likeliest. Ratio gives the chance of k + 1 over that of k.
func (d *Distribution) spreadFrom(likeliest float64, ratio func(k float64) float64) {
	total := 0.0
	add := func(k, chance float64) {
		d.Atoms = append(d.Atoms, Atom{k, chance})
		total += chance
	}
	for k, chance := likeliest, 1.0; chance > negligibleChance; k++ {
		add(k, chance)
		chance *= ratio(k)
	}
	for k, chance := likeliest-1, 1.0; k >= 0 && chance > negligibleChance; k-- {
		chance /= ratio(k)
		add(k, chance)
	}
	for i := range d.Atoms {
		d.Atoms[i].Chance /= total
	}
}
