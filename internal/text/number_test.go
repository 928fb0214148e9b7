package text

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestNumbersAreWrittenForPeople(t *testing.T) {
	around := func(value, margin float64) string {
		return Estimate(value, value-margin, value+margin, 6)
	}
	for _, c := range [][2]string{
		{Grouped(-1234567.891, 9), "-1,234,567.89"},
		{Grouped(999.96, 4), "1,000"},
		{Grouped(0.00012345, 3), "0.000123"},
		{Grouped(2.5e12, 3), "2.5e12"},
		{Aligned(999.5, 12345, 7), "999.50"},
		{Aligned(3e-9, 2e-9, 7), "3e-9"},
		{Group("12345 states"), "12,345 states"},
		{Scientific(0.0025, 2), "2.5e-3"},
		{Number(0.001, 1), "0.001"},
		{Outward(0.3, 1, true), "0.3"},
		{Outward(0.30000000000000004, 1, true), "0.4"},
		{Outward(999.01, 3, true), "1000"},
		{around(57014.62723, 7.1e-5), "57,014.6 ± 0.1"},
		{around(56.33873449, 2.01e-5), "56.3387 ± 0.0001"},
		{around(150, 1e-9), "150.000 ± 0.001"},
		{around(9.14574, 0.0675), "9.146 ± 0.068"},
		{around(57014.6, 1234), "57,000 ± 1,300"},
		{around(12345678.9, 0.2), "12,345,679 ± 1"},
		{around(5.436, 290_000), "5.4 ± 300,000"},
		{around(0, 3.05e-9), "0 ± 3.1e-9"},
		{around(2.5e-7, 1e-13), "2.5e-7 ± 1e-12"},
		{around(9.14574, math.Inf(1)), "9.14574 ± ∞"},
		{around(1234.5, 0), "1,234.5"},
		{Estimate(10, 9.99, 12, 6), "10.0 ± 2.0"},
		{Estimate(56.33873449, 56.33873448, 56.3387345, 10), "56.33873449 ± 1e-8"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func readExactly(t *testing.T, written string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(strings.ReplaceAll(written, ",", ""))
	if !ok {
		t.Fatalf("%q is not a number", written)
	}
	return x
}

func TestAWrittenIntervalHoldsTheTrueOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	power := func(low, high float64) float64 { return math.Pow(10, low+(high-low)*random.Float64()) }
	for range 5000 {
		value := power(-14, 14) * float64(random.IntN(3)-1)
		size := max(math.Abs(value), 1e-14)
		lower, upper := value-size*power(-15, 6), value+size*power(-15, 6)
		digits := 1 + random.IntN(AllDigits)
		trueLower, trueUpper := readExactly(t, Exact(lower)), readExactly(t, Exact(upper))

		written := Estimate(value, lower, upper, digits)
		middle, margin, _ := strings.Cut(written, " ± ")
		from := new(big.Rat).Sub(readExactly(t, middle), readExactly(t, margin))
		to := new(big.Rat).Add(readExactly(t, middle), readExactly(t, margin))
		if from.Cmp(trueLower) > 0 || to.Cmp(trueUpper) < 0 {
			t.Fatalf("%s does not hold %v to %v", written, lower, upper)
		}

		down, up := Outward(lower, digits, false), Outward(upper, digits, true)
		if readExactly(t, down).Cmp(trueLower) > 0 || readExactly(t, up).Cmp(trueUpper) < 0 {
			t.Fatalf("%s to %s does not hold %v to %v", down, up, lower, upper)
		}
	}
}
