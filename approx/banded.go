package approx

const halfBand = MaxOrder - 1

// banded is a square matrix with halfBand diagonals on each side. It is
// factorised without pivoting, which is stable for the totally positive and
// the positive definite matrices that B-splines give.
type banded [][2*halfBand + 1]float64

func (m banded) at(row, column int) *float64 { return &m[row][column-row+halfBand] }

func (m banded) add(row, column int, value float64) { *m.at(row, column) += value }

func (m banded) factorise() {
	for pivot := range m {
		last := min(pivot+halfBand, len(m)-1)
		for row := pivot + 1; row <= last; row++ {
			factor := *m.at(row, pivot) / *m.at(pivot, pivot)
			*m.at(row, pivot) = factor
			for column := pivot + 1; column <= last; column++ {
				m.add(row, column, -factor**m.at(pivot, column))
			}
		}
	}
}

// solve overwrites b with the solution.
func (m banded) solve(b []float64) {
	for row := range m {
		for column := max(row-halfBand, 0); column < row; column++ {
			b[row] -= *m.at(row, column) * b[column]
		}
	}
	for row := len(m) - 1; row >= 0; row-- {
		for column := row + 1; column <= min(row+halfBand, len(m)-1); column++ {
			b[row] -= *m.at(row, column) * b[column]
		}
		b[row] /= *m.at(row, row)
	}
}
