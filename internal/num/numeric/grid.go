package numeric

import (
	"math"
	"slices"
	"sort"
)

// Even returns n ≥ 2 evenly spaced points from a to b, both exact.
func Even(a, b float64, n int) []float64 {
	points := make([]float64, n)
	for i := range points {
		points[i] = a + (b-a)*float64(i)/float64(n-1)
	}
	points[n-1] = b
	return points
}

// Chebyshev returns the n ≥ 2 extrema of a Chebyshev polynomial, mapped to [a, b], both exact.
func Chebyshev(a, b float64, n int) []float64 {
	points := make([]float64, n)
	for i := range points {
		points[i] = a + (b-a)*(1-math.Cos(math.Pi*float64(i)/float64(n-1)))/2
	}
	points[n-1] = b
	return points
}

// SortFalling sorts x in place from the largest, and returns it.
func SortFalling(x []float64) []float64 {
	slices.Sort(x)
	slices.Reverse(x)
	return x
}

// Subdivide cuts each interval between the sorted points into equal parts.
func Subdivide(points []float64, parts int) []float64 {
	fine := make([]float64, 0, (len(points)-1)*parts+1)
	for i := range len(points) - 1 {
		for j := range parts {
			fine = append(fine, points[i]+(points[i+1]-points[i])*float64(j)/float64(parts))
		}
	}
	return slices.Compact(append(fine, points[len(points)-1]))
}

// Merge returns the points of the lists that lie in [a, b], with a and b, sorted and distinct.
func Merge(a, b float64, lists ...[]float64) []float64 {
	merged := []float64{a, b}
	for _, list := range lists {
		for _, x := range list {
			if x > a && x < b {
				merged = append(merged, x)
			}
		}
	}
	slices.Sort(merged)
	return slices.Compact(merged)
}

// Locate returns the i with edges[i] ≤ x < edges[i+1], or the nearest interval.
func Locate(edges []float64, x float64) int {
	return sort.Search(len(edges)-2, func(i int) bool { return x < edges[i+1] })
}

// Centres returns the place halfway between each two neighbours among one point or more.
func Centres(points []float64) []float64 {
	centres := make([]float64, len(points)-1)
	for i := range centres {
		centres[i] = (points[i] + points[i+1]) / 2
	}
	return centres
}
