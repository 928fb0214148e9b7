package mesh

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// Break returns a mesh that ends at end and has a point at each of at most
// limit breaks, and those breaks. Points that would crowd them are dropped.
func Break(points []float64, end float64, breaks []float64, limit int) (mesh, kept []float64) {
	from := points[0]
	apart := 1e-9 * (end - from)
	for _, at := range numeric.Merge(from, end, breaks) {
		if at > from+apart && at < end-apart && len(kept) < limit && (kept == nil || at > kept[len(kept)-1]+apart) {
			kept = append(kept, at)
		}
	}
	fixed := append(slices.Clone(kept), end)
	for i, x := range points[1:] {
		room := 0.3 * (x - points[i])
		if j, _ := slices.BinarySearch(fixed, x-room); j < len(fixed) && fixed[j] > x+room {
			mesh = append(mesh, x)
		}
	}
	for x, last := points[len(points)-1], len(points)-1; x < end; { // cover a longer range by growing steps
		if x += max(points[last]-points[last-1], (x-points[last])/2); 1.1*x < end {
			mesh = append(mesh, x)
		}
	}
	return numeric.Merge(from, end, mesh, kept), kept
}

// Equidistribute returns count points, among them the breaks and both ends,
// that would even out errors of the given sizes in the mesh's intervals.
func Equidistribute(points, breaks, sizes []float64, order, count int) []float64 {
	// An interval's need is the number of points that it deserves, up to a common factor.
	needs, largest := make([]float64, len(sizes)), slices.Max(sizes)
	for i, size := range sizes {
		if needs[i] = 1; largest > 0 && numeric.Finite(largest) {
			needs[i] = max(math.Pow(size/largest, 1/float64(order)), 0.1)
		}
	}
	// High orders ring where the spacing changes abruptly: let it grow by half at most from one interval to the next.
	width := func(i int) float64 { return points[i+1] - points[i] }
	total := func() (sum float64) {
		for _, need := range needs {
			sum += need
		}
		return sum
	}
	limitGrowth := func(i, neighbour int, perNeed float64) {
		allowed := width(neighbour)/(needs[neighbour]*perNeed) + (width(i)+width(neighbour))/4
		needs[i] = max(needs[i], width(i)/(allowed*perNeed))
	}
	perNeed := float64(count-1) / total()
	for i := 1; i < len(needs); i++ {
		limitGrowth(i, i-1, perNeed)
	}
	for i := len(needs) - 2; i >= 0; i-- {
		limitGrowth(i, i+1, perNeed)
	}
	levels := make([]float64, len(points))
	for i, need := range needs {
		levels[i+1] = levels[i] + need
	}
	mesh, start := []float64{points[0]}, 0
	for b, at := range append(slices.Clone(breaks), points[len(points)-1]) {
		end, _ := slices.BinarySearch(points, at)
		left, later := count-len(mesh), len(breaks)-b
		share := (levels[end] - levels[start]) / (levels[len(needs)] - levels[start])
		least := max(min(order-1, left/(later+1)), 1) // enough for a full polynomial, if there are points to spare
		intervals := max(min(int(math.Round(share*float64(left))), left-later*least), least)
		for _, level := range numeric.Even(levels[start], levels[end], intervals+1)[1:intervals] {
			i := numeric.Locate(levels, level)
			mesh = append(mesh, points[i]+(level-levels[i])/needs[i]*width(i))
		}
		mesh, start = append(mesh, at), end
	}
	return mesh
}
