package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// runOnRecords runs a command in the folder of sample records. An _ in it stands for a space.
func runOnRecords(line string) (status int, out string) {
	args := strings.Fields(line)
	for i, arg := range args {
		if ext := filepath.Ext(arg); ext == ".csv" || ext == ".xlsx" {
			args[i] = filepath.Join("../../testdata/records", arg)
		} else if !strings.Contains(arg, "=") && !filepath.IsAbs(arg) {
			args[i] = strings.ReplaceAll(arg, "_", " ")
		}
	}
	var printed bytes.Buffer
	return Main(args, &printed, &printed), printed.String()
}

// jsonAt returns the JSON at a path such as "fits.0.aic", or nothing.
func jsonAt(document, path string) string {
	for key := range strings.SplitSeq(path, ".") {
		var members map[string]json.RawMessage
		var items []json.RawMessage
		index, _ := strconv.Atoi(key)
		switch {
		case json.Unmarshal([]byte(document), &members) == nil:
			document = string(members[key])
		case json.Unmarshal([]byte(document), &items) == nil && index < len(items):
			document = string(items[index])
		default:
			return ""
		}
	}
	return document
}

func wantFigures(t *testing.T, line string, figures map[string]float64) {
	t.Helper()
	status, out := runOnRecords(line + " --json")
	for path, want := range figures {
		got, err := strconv.ParseFloat(jsonAt(out, path), 64)
		if status != done || err != nil || math.Abs(got-want) > 1e-5*want {
			t.Errorf("%s: %s is %v, want %v\n%.300s", line, path, got, want, out)
		}
	}
}

func TestSampleRecordsGiveTheirRightFits(t *testing.T) {
	bearings := [2]float64{1.98218348, 38528.9612}
	pumps := [2]float64{2.69438814, 1125.55867}
	for line, want := range map[string][2]float64{
		"status-legend-rev.csv":                bearings,
		"fr-words.csv":                         bearings,
		"en-cmpm.csv":                          bearings,
		"en-reason.csv":                        bearings,
		"en-xmark.csv":                         bearings,
		"spaces.csv":                           bearings,
		"weibullpp.csv":                        bearings,
		"asset-number.csv":                     bearings,
		"minitab-01.csv --event-column Censor": bearings,
		"th-point-tab.csv --decimal comma":     bearings,
		"pumps.csv --as-of 2026-12-20":         pumps,
		"pumps.xlsx --as-of 2026-12-20":        pumps,

		"totalhours.csv":                      {2.16392593, 31122.6795},
		"weights.csv":                         {1.659653, 1905.853},
		"interval-lower-upper.csv":            {2.384047, 346.8808},
		"current-status.csv":                  {2.504573, 1641.813},
		"status-1-2.csv --failure-value 2":    {2.131531, 1395.055},
		"fixed-shape.csv --fix shape=3":       {3, 3652.912},
		"repeated-repairs.csv --id-column id": {2.212521, 349.8215},

		"dates-serial.csv --from-column Start":                      {1.98081308, 1604.92234},
		"modes.csv --event-column mode --failure-value seal":        {1.640432, 2453.358},
		"pumps.csv --as-of 2026-12-20 --failure-value Seal_failure": {2.16563488, 1901.93037},
	} {
		wantFigures(t, "fit --law weibull "+line,
			map[string]float64{"fits.0.parameters.shape": want[0], "fits.0.parameters.scale": want[1]})
	}
}

func TestFitGivesLocationsGroupsAndLives(t *testing.T) {
	for line, figures := range map[string]map[string]float64{
		"threshold.csv --law weibull3": {"fits.0.parameters.shape": 2.011903,
			"fits.0.parameters.scale": 180.1815, "fits.0.parameters.location": 516.835},
		"two-groups.csv --law weibull --by supplier": {"groups.0.fits.0.parameters.shape": 8.53042,
			"groups.1.fits.0.parameters.scale": 5545.728, "groups.1.failures": 6},
		"b10.csv --law weibull":         {"fits.0.b10.value": 485.3826, "fits.0.mean.value": 1235.499},
		"mixed-units.csv --law weibull": {"fits.0.parameters.shape": 3.46918612},
		"few-defective.csv":             {"fits.0.aic": 206.8801},
		"pumps.csv --as-of 2026-12-20":  {"records": 182, "failures": 113, "events.0.rows": 46},
	} {
		wantFigures(t, "fit "+line, figures)
	}
}

func TestDoubtfulRecordsNameTheFlagThatSettlesThem(t *testing.T) {
	for line, want := range map[string]struct {
		status int
		words  string
	}{
		"fit minitab-01.csv":                               {done, "--event-column Censor"},
		"fit th-point-tab.csv":                             {done, "--decimal comma"},
		"fit dates-serial.csv":                             {done, "--from-column Start"},
		"fit repeated-repairs.csv":                         {done, "--id-column id"},
		"fit two-groups.csv":                               {done, "--by supplier"},
		"fit totalhours.csv":                               {done, "line 62"},
		"fit day-or-month.csv":                             {badInput, "--date-order"},
		"fit status-1-2.csv":                               {badInput, "--failure-value 2"},
		"solve repair --data pumps.csv":                    {done, "time_unit"},
		"solve repair --data two-groups.csv --by supplier": {badInput, "--where supplier="},
		"solve repair --as-of 2020-01-01":                  {badInput, "--data"},
	} {
		status, out := runOnRecords(line + " --json")
		if status != want.status || !strings.Contains(out, want.words) {
			t.Errorf("%s ends with %d, and lacks %q:\n%s", line, status, want.words, out)
		}
	}
}

func TestAgesFromDatesComeInTheModelsTimeUnit(t *testing.T) {
	const data = " --data pumps.csv --as-of 2026-12-20 --law weibull"
	wantFigures(t, "solve bearing"+data, map[string]float64{"fit.parameters.scale": 1125.55867 * 24})
	wantFigures(t, "solve repair --set time_unit=years"+data,
		map[string]float64{"fit.parameters.scale": 1125.55867 / 365})
}

func TestFitReportsAndDraws(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "fit.svg")
	status, out := runOnRecords("fit pumps.xlsx --as-of 2026-12-20 --export " + plot)
	for _, words := range []string{
		"113 failures", "Preventive", "B10", "probability plot", `lifetime = "weibull(`,
	} {
		if status != done || !strings.Contains(out, words) {
			t.Errorf("the report lacks %q:\n%s", words, out)
		}
	}
	if drawn, _ := os.ReadFile(plot); !bytes.Contains(drawn, []byte("Weibull probability plot")) {
		t.Error("the picture lacks the probability plot")
	}
}
