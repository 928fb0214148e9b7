package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/model/law"
)

// fitText fits a file's content, under some flags.
func fitText(t testing.TB, content, flags string) (*Result, error) {
	t.Helper()
	request := Request{Stdin: strings.NewReader(content)}
	if err := request.Parse(flags); err != nil {
		t.Fatal(err)
	}
	return request.File(context.Background(), "-")
}

func mustFit(t testing.TB, content, flags string) *Result {
	t.Helper()
	r, err := fitText(t, content, flags)
	if err != nil {
		t.Fatalf("%s: %v", flags, err)
	}
	return r
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func wantLaw(t *testing.T, r *Result, want law.Law, tolerance float64) Fit {
	t.Helper()
	i := slices.IndexFunc(r.Fits, func(f Fit) bool { return f.Law.Family == want.Family })
	if i < 0 {
		t.Fatalf("no %s fit: %v", want.Family, r.Warnings)
	}
	got := r.Fits[i].Law
	for argument := range 3 {
		if !near(got.Argument(argument), want.Argument(argument), tolerance) {
			t.Errorf("got %s, want %s", got.Text(9), want.Text(9))
			break
		}
	}
	return r.Fits[i]
}

func warns(r *Result, words string) bool {
	return strings.Contains(strings.Join(r.Warnings, " "), words)
}

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile("../../../testdata/records/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// public returns records that are not ours to commit, or skips the test.
func public(t testing.TB, name string) string {
	data, err := os.ReadFile("../../../../shared/data/" + name + ".csv")
	if err != nil {
		t.Skip("the public records are not here")
	}
	return string(data)
}

// simulated draws records that are censored, and a third of them truncated.
func simulated(l law.Law, count int, random *rand.Rand) string {
	var file strings.Builder
	file.WriteString("time,event,entry\n")
	for range count {
		entry := max(3*random.Float64()-2, 0) * l.Age(0.5)
		life, stop, event := l.Draw(random), entry+2*random.Float64()*l.Age(1), 1
		if life > stop {
			life, event = stop, 0
		}
		if life > entry {
			fmt.Fprintf(&file, "%.7g,%d,%.7g\n", life, event, entry)
		}
	}
	return file.String()
}

// inspected draws records of every kind: some units are inspected now and then, some are watched
// all the time, and some enter late.
func inspected(l law.Law, count int, random *rand.Rand) string {
	var file strings.Builder
	file.WriteString("entry,lower,upper\n")
	typical := l.Age(1)
	for range count {
		entry := max(3*random.Float64()-2, 0) * l.Age(0.5)
		life, stop := l.Draw(random), entry+3*random.Float64()*typical
		period := (0.1 + random.Float64()) * (l.Age(2) - l.Age(0.3))
		lower := entry + math.Floor((min(life, stop)-entry)/period)*period
		isWatched := random.IntN(5) == 0
		switch {
		case life <= entry:
		case isWatched && life < stop:
			fmt.Fprintf(&file, "%.9g,%.9g,%.9g\n", entry, life, life)
		case isWatched:
			fmt.Fprintf(&file, "%.9g,%.9g,\n", entry, stop)
		case lower+period > stop:
			fmt.Fprintf(&file, "%.9g,%.9g,\n", entry, lower)
		default:
			fmt.Fprintf(&file, "%.9g,%.9g,%.9g\n", entry, lower, lower+period)
		}
	}
	return file.String()
}
