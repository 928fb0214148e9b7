package loader

import (
	"bytes"
	"flag"
	"math"
	"os"
	"strings"
	"testing"

	"mdptui/internal/store/runfile"
)

var writeSamples = flag.Bool("write-samples", false, "write the saved runs of the current format version to testdata")

const savedFolder = "../../../testdata/saved/"

// sample is a run that is stored in each format from some version on.
type sample struct {
	name, model, steps string
	since              string
	// cost is what solving it to sampleTolerance gives.
	cost float64
}

const sampleTolerance = 1e-4

// Between them, the samples have every kind of function, a plan, a proof and an attached file.
var samples = []sample{
	{"horizon", "horizon", "order 4; iterate 12; adapt; iterate 2; eliminate", "v1", 25.851098},
	{"repair", "repair", "method lsq 3; iterate 4; refine", "v1", 56.338734},
	{"group", "group", "order 3; mesh 5; iterate 3; bound 2", "v1", 9.14943},
	{"wear", "wear", "solve 1e-3", "v1", 2.4763947},
	{"discrete", "discrete", "solve; eliminate", "v1", 762.34178},
	{"proved", "repair", "solve 1e-3; prove 1e-3", "v2", 56.338734},
	{"plan", "farm", "solve 2e-2", "v2", math.NaN()},
	{"table", "../../../testdata/tables/discrete-table.toml", "iterate 2; bound", "v2", 81.0219824},
	{"general", "crack", "solve 1e-3; eliminate", "v2", 66.51383},
	{"box", "../../../problems/internal/general/testdata/regulator.toml", "order 3; mesh 4; iterate 2", "v2", 3.7207027},
}

func TestASavedRunCarriesOnExactly(t *testing.T) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			doc := must(must(Read(s.model)).Start())
			savedAfter := func(d Document, steps string) []byte { return must(runfile.Encode(d.Spec, after(t, d, steps))) }
			data := savedAfter(doc, s.steps)
			if *writeSamples {
				if err := os.WriteFile(savedFolder+"v2-"+s.name+".json", data, 0o644); err != nil {
					t.Fatal(err)
				}
			}
			resumed := must(must(read(t, "run.json", string(data))).Start())
			later := []string{"", "bound", "iterate 2; bound", "solve 1e-4"}
			if doc.Run.Snapshot().Plan != nil {
				later = []string{"", "solve 1e-2"}
			}
			for _, steps := range later {
				if !bytes.Equal(savedAfter(doc, steps), savedAfter(resumed, steps)) {
					t.Errorf("the runs differ after %q", steps)
				}
			}
		})
	}
}

// The samples stand for what users have stored. They must open whole in every later release.
func TestEverySampleOfAReleasedFormatOpens(t *testing.T) {
	for _, version := range []string{"v1", "v2"} {
		for _, s := range samples {
			if version >= s.since {
				t.Run(version+"-"+s.name, func(t *testing.T) { s.wantWhole(t, version) })
			}
		}
	}
}

func (s sample) wantWhole(t *testing.T, version string) {
	doc := must(must(Read(savedFolder + version + "-" + s.name + ".json")).Start())
	opened := doc.Run.Snapshot()
	if strings.Join(opened.Steps, "; ") != s.steps || len(opened.Iterations) == 0 {
		t.Errorf("it has the steps %q and %d iterations", opened.Steps, len(opened.Iterations))
	}
	if math.IsNaN(s.cost) {
		if opened.Plan == nil || !opened.Converged() {
			t.Errorf("it has the plan %v, with bounds %v", opened.Plan, opened.Bounds())
		}
		return
	}
	if got := after(t, doc, "solve 1e-4").Cost(); !(math.Abs(got/s.cost-1) <= sampleTolerance) {
		t.Errorf("it goes on to %v, want %v", got, s.cost)
	}
}

func TestDamagedAndNewerRunsAreRefused(t *testing.T) {
	whole := string(must(os.ReadFile(savedFolder + "v1-wear.json")))
	for _, c := range []struct{ content, want string }{
		{whole[:len(whole)/2], "damaged"},
		{"", "damaged"},
		{`{"a": 1}`, "not a saved run"},
		{strings.Replace(whole, `"rate":0.2`, `"rate":0.3`, 1), "checksum"},
		{strings.Replace(whole, `"version":1`, `"version":99`, 1), "newer mdptui"},
	} {
		if _, err := read(t, "run.json", c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want a mention of %q", err, c.want)
		}
	}
}
