package draw

import (
	"fmt"
	"math"
	"math/rand/v2"

	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
	"mdptui/problems/internal/general/accrual"
)

// Distribution is a law at one point: values with chances of their own, and pieces
// with a density. It is used again for the next point, and belongs to one goroutine.
type Distribution struct {
	Atoms  []Atom
	Pieces []Piece

	law       *Law
	arguments []float64
	meter     *accrual.Meter // of a hazard that depends on the point
	isSet     bool
	fault     error
	storage   [2]Piece
	life      namedLife
}

// Atom is a value with its chance.
type Atom struct{ Value, Chance float64 }

// Piece is a part of a distribution that has a density. It is given in a variable z of its own.
type Piece struct {
	// The value is Shift + Scale·z.
	Shift, Scale float64
	// Marks cut the piece's range into parts that a quadrature rule cannot step over.
	Marks []Mark
	// Power says that the density starts as z^(Power − 1) at z = 0. It is 0 if z = 0 is nothing special.
	Power float64
	// Endless says that the piece goes on past its last mark, with what chance is left there.
	Endless bool
	curve   curve
}

// Mark is a place in a piece. The chance of going past it is exp(−Level).
type Mark struct{ Z, Level float64 }

// curve is a density on the z of a piece.
type curve interface {
	// density need be right only up to a constant factor.
	density(z float64) float64
	// level is that of a Mark, and inverse is its inverse, which may be +Inf.
	level(z float64) float64
	inverse(level float64) float64
}

// Distribution returns one of this law, which is empty until it is Set.
func (l *Law) Distribution() *Distribution {
	d := &Distribution{law: l, arguments: make([]float64, len(l.arguments))}
	if l.hazard != nil {
		d.meter = l.hazard.Meter()
	}
	return d
}

// Set makes the distribution that of the law at a point. An error says which argument is out of range there.
func (d *Distribution) Set(point []float64) error {
	changed := d.meter != nil && d.meter.Set(point) || !d.isSet
	for i, argument := range d.law.arguments {
		value := argument.Eval(point)
		changed = changed || value != d.arguments[i]
		d.arguments[i] = value
	}
	if changed {
		d.Atoms, d.Pieces, d.isSet = d.Atoms[:0], d.storage[:0], true
		d.fault = d.law.family.set(d)
	}
	return d.fault
}

// within returns an argument if it lies in a range, but for rounding.
func (d *Distribution) within(index int, name string, least, most float64) (float64, error) {
	const rounding = 1e-12
	value := d.arguments[index]
	switch {
	case !numeric.Finite(value):
		return 0, fmt.Errorf("%s is not a finite number; mend its formula", name)
	case value < least-rounding:
		return 0, fmt.Errorf("%s is %s; keep it at %v or more", name, text.Number(value, 4), least)
	case value > most+rounding:
		return 0, fmt.Errorf("%s is %s; keep it at %s or less", name, text.Number(value, 4), text.Number(most, 4))
	}
	return min(max(value, least), most), nil
}

// optional returns an argument that is 0 unless it was given, and is never negative.
func (d *Distribution) optional(index int, name string) (float64, error) {
	if index < 0 {
		return 0, nil
	}
	return d.within(index, name, 0, math.Inf(1))
}

// certain makes the distribution one value.
func (d *Distribution) certain(value float64) error {
	d.Atoms = append(d.Atoms, Atom{value, 1})
	return nil
}

// addPiece adds a piece without marks yet.
func (d *Distribution) addPiece(c curve, shift, scale, power float64) *Piece {
	d.Pieces = d.Pieces[:len(d.Pieces)+1]
	p := &d.Pieces[len(d.Pieces)-1]
	*p = Piece{Shift: shift, Scale: scale, Power: power, curve: c, Marks: p.Marks[:0]}
	return p
}

// mark adds those of some places that lie past the last mark.
func (p *Piece) mark(places ...float64) {
	for _, z := range places {
		if len(p.Marks) == 0 || z > p.Marks[len(p.Marks)-1].Z {
			p.Marks = append(p.Marks, p.MarkAt(z))
		}
	}
}

// MarkAt returns the mark of a place within the piece.
func (p *Piece) MarkAt(z float64) Mark { return Mark{z, p.curve.level(z)} }

// Farther returns a mark of an Endless piece that far fewer values pass than the given one. Its Z may be +Inf.
func (p *Piece) Farther(than Mark) Mark { return Mark{p.curve.inverse(2 * than.Level), 2 * than.Level} }

// Density returns the density at z, up to a factor that is the same all over the piece.
func (p *Piece) Density(z float64) float64 { return p.curve.density(z) }

// Value returns the random number at z.
func (p *Piece) Value(z float64) float64 { return p.Shift + p.Scale*z }

// Chance returns that of falling between two marks.
func Chance(from, to Mark) float64 {
	if !(to.Level > from.Level) {
		return 0
	}
	return math.Exp(-from.Level) * -math.Expm1(from.Level-to.Level)
}

// Sample returns a random value. It takes one random number, so that policies can share their draws.
func (d *Distribution) Sample(random *rand.Rand) float64 {
	share := random.Float64()
	for _, atom := range d.Atoms {
		if share -= atom.Chance; share < 0 {
			return atom.Value
		}
	}
	for i := range d.Pieces {
		p := &d.Pieces[i]
		last := p.Marks[len(p.Marks)-1]
		chance := -math.Expm1(-last.Level)
		if share < chance || i == len(d.Pieces)-1 {
			return p.Value(max(min(p.curve.inverse(-math.Log1p(-share)), last.Z), p.Marks[0].Z))
		}
		share -= chance
	}
	return d.Atoms[len(d.Atoms)-1].Value // the chances fell short of 1 by rounding
}

// Span returns the least and the largest value that matter, and a usual one.
func (d *Distribution) Span() (least, usual, most float64) {
	if len(d.Pieces) == 0 {
		least, most = d.Atoms[0].Value, d.Atoms[0].Value
		for _, atom := range d.Atoms {
			least, most = min(least, atom.Value), max(most, atom.Value)
		}
		return least, d.Atoms[0].Value, most
	}
	first, last := &d.Pieces[0], &d.Pieces[len(d.Pieces)-1]
	least = first.Value(first.Marks[0].Z)
	most = max(last.Value(last.Marks[0].Z), last.Value(last.Marks[len(last.Marks)-1].Z))
	if first.Endless {
		return least, first.Value(first.Marks[min(1, len(first.Marks)-1)].Z), most
	}
	return least, (least + most) / 2, most
}
