package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func run(args ...string) (status int, out, errOut string) {
	var stdout, stderr bytes.Buffer
	status = Main(args, &stdout, &stderr)
	return status, stdout.String(), stderr.String()
}

// solution holds the fields of solve --json that programs may rely on. A nil pointer is a null.
type solution struct {
	Problem, Criterion, Reason string
	Converged                  bool
	Cost                       struct {
		Value, Lower, Upper float64
		Kind                string
		PerUnitTime         float64 `json:"per_unit_time"`
	}
	Epsilon    *float64
	Policy     map[string]json.RawMessage
	At         []map[string]json.RawMessage
	Iterations []struct {
		Points, Order     int
		Rise, Fall, Value float64
	}
	Check map[string]json.RawMessage
	Fit   struct{ Law, Note string }
}

func solveJSON(t *testing.T, wantStatus int, args ...string) (s solution) {
	t.Helper()
	status, out, errOut := run(append([]string{"solve", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(out), &s); err != nil || status != wantStatus {
		t.Fatalf("%v: status %d, %v\n%s", args, status, err, errOut)
	}
	return s
}

func table(t *testing.T, content string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestSolveJSONKeepsItsContract(t *testing.T) {
	for _, c := range []struct {
		problem, state, policy, at, kind string
		cost                             float64
	}{
		{"horizon", "2", "first_delay jumps", "value delay", "estimated", 25.851098},
		{"repair", "3", "replacement_age", "value delay repair_limit", "estimated", 56.338734},
		{"group", "4.5,0", "first_delay renew_all_age", "value delay replace", "estimated", 9.14943},
		{"wear", "0.5", "threshold_wear", "value repair_limit", "estimated", 2.4763947},
		{"discrete", "noisy", "actions", "value action", "guaranteed", 762.341779},
	} {
		s := solveJSON(t, done, c.problem, "--at", c.state)
		if s.Problem != c.problem || s.Criterion != "discounted" || !s.Converged || s.Cost.Kind != c.kind || s.Epsilon == nil ||
			s.Cost.Lower > c.cost*(1+1e-7) || s.Cost.Upper < c.cost*(1-1e-7) || s.Iterations[len(s.Iterations)-1].Value != s.Cost.Value {
			t.Errorf("%s: %+v", c.problem, s)
		}
		for keys, object := range map[string]map[string]json.RawMessage{
			c.policy: s.Policy, c.at: s.At[0], "delta_minus delta_plus eps_minus eps_plus n0 alpha1": s.Check,
		} {
			for key := range strings.FieldsSeq(keys) {
				if value := string(object[key]); value == "" || value == "null" {
					t.Errorf("%s: %s is %q", c.problem, key, value)
				}
			}
		}
	}
}

func TestNeverIsNullAndNoDiscountIsTheAverage(t *testing.T) {
	s := solveJSON(t, done, "bearing", "--set", "lifetime.shape=0.9")
	if want := 16200 / (42000 * math.Gamma(1+1/0.9)); string(s.Policy["replacement_age"]) != "null" || s.Criterion != "average" || math.Abs(s.Cost.Value-want) > 1e-6*want {
		t.Errorf("%+v, want the cost %v", s, want)
	}
}

func TestStepsEndWithBoundsAndSayThatTheyDidNotConverge(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "few.steps", "\ufeffmesh 6\r\niterate 2 # a comment\r\n")
	for _, steps := range []string{"mesh 6; iterate 2", "few.steps"} {
		s := solveJSON(t, done, "horizon", "--steps", steps)
		if row := s.Iterations[1]; s.Converged || row.Points != 6 || row.Order != 2 || math.Abs(row.Rise-5.108389283) > 1e-8 || s.Cost.Lower > 25.85 {
			t.Errorf("%+v", s)
		}
	}
}

func TestFallingShortStillGivesTheBestResult(t *testing.T) {
	for reason, args := range map[string][]string{
		"rounding": {"repair", "--tol", "1e-15"}, "limit of 1 iteration": {"horizon", "--max-iterations", "1"},
		"limit of 40000 states": {"group", "--tol", "1e-12"}, "time ran out": {"repair", "--steps", "mesh 3000; iterate 100000", "--timeout", "50ms"},
	} {
		if s := solveJSON(t, fellShort, args...); s.Converged || !strings.Contains(s.Reason, reason) {
			t.Errorf("%v: converged %v, because %q", args, s.Converged, s.Reason)
		}
	}
}

func TestBadInputExitsWithTwoAndACure(t *testing.T) {
	t.Chdir(t.TempDir())
	_, preset, _ := run("presets", "repair")
	writeFile(t, "m.toml", preset)
	for line, want := range map[string]string{
		"": "mdptui solve", "sovle repair": `did you mean "solve"`, "solve": "one argument", "solve repiar": `did you mean "repair"`, "solve no.toml": "no such file",
		"solve repair --jsno": "did you mean --json", "solve repair --set failure_cots=1": `"failure_cost"`, "solve repair --set lifetime.shap=1": `"shape"`,
		"solve repair --set operating_cost=2t": "column 2", "solve repair --steps itrate": `"iterate"`, "solve repair --steps eliminate": "tends to 0",
		"solve repair --tol 0": "between 0 and 1", "solve horizon --at 11": "0 to 10", "solve group --at 1": "2 ages", "solve discrete --at noisey": `"noisy"`,
		"solve repair --export a.gif": ".svg", "solve repair --save no/run.json": "no folder", "solve m.toml --save m.toml": "overwrite the input",
		"solve wear --data x.csv": "has none", "solve repair --law gamma": "--data", "presets nothing": "no preset", "replay wear": "no run",
		"sweep repair": "--vary", "sweep repair --vary failure_cost=1:2": "FROM:TO:COUNT", "sweep repair --vary failure_cost=1:2:2 --shard 0/2": "from 1",
		"--theme blue": "dark or light",
	} {
		if status, out, errOut := run(strings.Fields(line)...); status != badInput || out != "" || !strings.Contains(errOut, want) {
			t.Errorf("mdptui %s: status %d, %q; want a mention of %q", line, status, errOut, want)
		}
	}
}

func TestASavedRunCarriesOnFromTheCommandLine(t *testing.T) {
	t.Chdir(t.TempDir())
	solveJSON(t, done, "repair", "--steps", "iterate 5; order 4", "--save", "run.json")
	resumed, whole := solveJSON(t, done, "run.json", "--steps", "iterate 3"), solveJSON(t, done, "repair", "--steps", "iterate 5; order 4; iterate 3")
	if resumed.Cost != whole.Cost || !slices.Equal(resumed.Iterations, whole.Iterations) {
		t.Errorf("resumed %+v, in one go %+v", resumed.Cost, whole.Cost)
	}
	if changed := solveJSON(t, done, "run.json", "--set", "discount_rate=0"); math.Abs(changed.Cost.Value-6.86486749) > 1e-5 {
		t.Errorf("with another discount rate: %+v", changed.Cost)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "m.toml", `problem = "discrete"
title = "\u001b]0;x\u0007 <script>&"
discount_factor = 0.5
[[action]]
state = "=1+1"
name = "@cmd\u001b[2J"
cost = 1
next = { "=1+1" = 1 }`)
	status, out, _ := run("solve", "m.toml", "--export", "a.csv", "--export", "a.svg")
	if rows := table(t, readFile(t, "a.csv")); status != done || strings.ContainsAny(out, "\x1b\a") || rows[1][0] != "'=1+1" || rows[1][4] != "'@cmd\ufffd[2J" {
		t.Errorf("status %d, output %q, row %q", status, out, rows[1])
	}
	for decoder := xml.NewDecoder(strings.NewReader(readFile(t, "a.svg"))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if element, starts := token.(xml.StartElement); err != nil || starts && element.Name.Local == "script" {
			t.Fatalf("the SVG has %v, %v", token, err)
		}
	}
}

func TestEveryProblemExportsInEveryFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"horizon", "repair", "group", "wear", "discrete"} {
		s := solveJSON(t, done, name, "--export", "a.csv", "--export", "a.svg", "--export", "a.PNG", "--export", "a.pdf")
		for path, start := range map[string]string{"a.svg": "<?xml", "a.PNG": "\x89PNG", "a.pdf": "%PDF"} {
			if content := readFile(t, path); !strings.HasPrefix(content, start) || len(content) < 5000 {
				t.Errorf("%s: %s starts %.8q and has %d bytes", name, path, content, len(content))
			}
		}
		rows := table(t, readFile(t, "a.csv"))
		if value, _ := strconv.ParseFloat(rows[1][slices.Index(rows[0], "value")], 64); math.Abs(value-s.Cost.Value) > 1e-12*value {
			t.Errorf("%s: the first row is %q, the cost %v", name, rows[1], s.Cost.Value)
		}
	}
}

func TestSolveTakesItsLifetimeFromRecords(t *testing.T) {
	const sample = "../../examples/bearings.csv"
	var fitted struct {
		Records, Failures int
		Fits              []struct {
			Law           string
			Parameters    map[string]float64
			LogLikelihood float64 `json:"log_likelihood"`
			AIC           float64
		}
	}
	if _, out, _ := run("fit", sample, "--json", "--law", "gamma"); json.Unmarshal([]byte(out), &fitted) != nil || fitted.Records != 60 || fitted.Failures != 38 {
		t.Fatal(out)
	}
	f := fitted.Fits[0]
	pasted := solveJSON(t, done, "bearing", "--set", fmt.Sprintf("lifetime=%s(shape=%v, scale=%v)", f.Law, f.Parameters["shape"], f.Parameters["scale"]))
	s := solveJSON(t, done, "bearing", "--data", sample, "--law", "gamma")
	if math.Abs(s.Cost.Value/pasted.Cost.Value-1) > 1e-6 || !strings.Contains(s.Fit.Note, "not the fit") || f.AIC != 4-2*f.LogLikelihood {
		t.Errorf("%+v, against %+v", s, pasted.Cost)
	}
}

func TestCompareIsSeeded(t *testing.T) {
	_, first, _ := run("compare", "discrete", "--json")
	_, again, _ := run("compare", "discrete", "--json", "--seed", "1")
	_, other, _ := run("compare", "discrete", "--json", "--seed", "2")
	var result struct {
		Policies []struct {
			Name         string
			Cost, Stderr float64
		}
	}
	if err := json.Unmarshal([]byte(first), &result); err != nil || first != again || first == other {
		t.Fatalf("%v\n%s", err, first)
	}
	if p := result.Policies[0]; p.Name != "optimal" || math.Abs(p.Cost-762.3418) > 4*p.Stderr {
		t.Errorf("%+v", p)
	}
}

func TestShardsJoinIntoTheWholeSweep(t *testing.T) {
	args := []string{"sweep", "repair", "--vary", "replacement_cost=0:20:3", "--vary", "lifetime.shape=1.5:2:2"}
	status, out, _ := run(args...)
	whole := table(t, out)
	if status != fellShort || !slices.Equal(whole[0], []string{"replacement_cost", "lifetime.shape", "cost", "lower", "upper", "replacement_age", "status"}) ||
		!strings.HasPrefix(whole[1][6], "error: replacement_cost") || whole[6][1] != "2" || !strings.HasPrefix(whole[6][2], "56.3387") {
		t.Fatalf("status %d\n%s", status, out)
	}
	joined := whole[:1:1]
	for shard := range 4 {
		_, out, _ := run(append(args, "--shard", strconv.Itoa(shard+1)+"/4")...)
		joined = append(joined, table(t, out)[1:]...)
	}
	if !slices.EqualFunc(joined, whole, slices.Equal) {
		t.Errorf("the shards give %q", joined)
	}
}

func TestASweepSaysWhenItsCostsAreOfTwoKinds(t *testing.T) {
	for name, mixed := range map[string]bool{"repair": true, "horizon": false} {
		if _, _, errOut := run("sweep", name, "--vary", "discount_rate=0:0.1:2"); strings.Contains(errOut, "per unit time") != mixed {
			t.Errorf("%s: %q", name, errOut)
		}
	}
}

func TestASweepThroughZeroLandsOnIt(t *testing.T) {
	if _, out, _ := run("sweep", "repair", "--vary", "failure_cost=-0.1:0.2:4"); table(t, out)[2][0] != "0" {
		t.Error(out)
	}
}

func TestStepsThatMissAGivenToleranceFallShort(t *testing.T) {
	if status, out, _ := run("solve", "repair", "--steps", "iterate 2", "--tol", "1e-9"); status != fellShort || !strings.Contains(out, "not converged") {
		t.Errorf("status %d\n%s", status, out)
	}
	if status, out, _ := run("solve", "repair", "--steps", "bound", "--json"); status != done || !strings.Contains(out, `"policy": {}`) {
		t.Errorf("status %d\n%s", status, out)
	}
}

func TestReplayExplainsTheThesissSlip(t *testing.T) {
	if status, out, _ := run("replay", "repair"); status != done || !strings.Contains(out, "6.705836   6.939004  differs") || !strings.Contains(out, "equation 7.20") {
		t.Errorf("status %d\n%s", status, out)
	}
}

func TestShellCompletion(t *testing.T) {
	for line, want := range map[string]string{"completion bash": "complete -o default", "__complete solve be": "bearing", "__complete fit x --law g": "gompertz"} {
		if _, out, _ := run(strings.Fields(line)...); !strings.Contains(out, want) {
			t.Errorf("%s: no %q in %.200q", line, want, out)
		}
	}
}
