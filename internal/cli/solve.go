package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/export"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/report"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/store/runfile"
	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

type solveFlags struct {
	modelFlags
	steps, save         string
	at, exports         []string
	timeout             time.Duration
	epsilon             float64
	limit               int
	json, manual, prove bool
}

func (s *session) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve MODEL|RUN",
		Short: "Solve a model, and print the policy and its cost with bounds",
		Example: "  mdptui solve repair --set failure_cost=50 --at 3\n" +
			"  mdptui solve horizon --steps 'mesh 21; order 4; iterate 15; bound'\n  mdptui solve bearing --data failures.csv --json",
		RunE: func(cmd *cobra.Command, args []string) error { return s.solve(cmd, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.prove, "prove", false, "prove the bounds, so that they rest on no sample")
	flags.StringArrayVar(&f.at, "at", nil, "say what to do in this `STATE`")
	flags.StringVar(&f.steps, "steps", "", "run these `STEPS`, or those of this file, in place of solve")
	flags.StringVar(&f.save, "save", "", "save the run to this `FILE`")
	flags.StringArrayVar(&f.exports, "export", nil, "write a .csv, .svg, .png or .pdf `FILE`")
	flags.DurationVar(&f.timeout, "timeout", 0, "stop after this `TIME`, such as 30s, with the best result so far")
	flags.Float64Var(&f.epsilon, "epsilon", 0, "stop when the policy can lose no more than this `AMOUNT`")
	flags.IntVar(&f.limit, "max-iterations", 0, "stop after `N` iterations")
	f.register(cmd)
	return cmd
}

// plan returns the steps that the flags ask for.
func (f *solveFlags) plan(cmd *cobra.Command) ([]engine.Step, error) {
	given := cmd.Flags().Changed
	if f.timeout < 0 {
		return nil, errors.New("--timeout cannot be negative; give a time such as 30s")
	}
	if f.manual = given("steps"); f.manual {
		if given("epsilon") || given("max-iterations") {
			return nil, errors.New("with --steps, give the stopping rules to the step: solve epsilon LOSS limit N")
		}
		return readSteps(f.steps)
	}
	step := "solve"
	if given("tol") {
		step += " " + text.Exact(f.tol)
	}
	if given("epsilon") {
		step += " epsilon " + text.Exact(f.epsilon)
	}
	if given("max-iterations") {
		step += " limit " + strconv.Itoa(f.limit)
	}
	return engine.ParseSteps(step)
}

func readSteps(source string) ([]engine.Step, error) {
	steps, err := engine.ParseSteps(source)
	if _, statErr := os.Stat(source); err != nil && (statErr == nil || strings.HasSuffix(source, ".steps")) {
		var data []byte
		if data, err = userfile.Read(source, 16); err == nil {
			if source, _, err = text.Decode(data); err == nil {
				steps, err = engine.ParseSteps(source)
			}
		}
	}
	if err != nil {
		return nil, fmt.Errorf("--steps: %w", err)
	}
	return steps, nil
}

// checkOutputs refuses, before any work, files that could not or should not be written.
func (f *solveFlags) checkOutputs(name string, in input) error {
	same := func(a, b string) bool {
		first, firstErr := os.Stat(a)
		second, secondErr := os.Stat(b)
		return firstErr == nil && secondErr == nil && os.SameFile(first, second)
	}
	for _, path := range f.exports {
		if err := export.Check(path); err != nil {
			return err
		}
		if same(path, f.data) || same(path, name) {
			return fmt.Errorf("--export would overwrite the input %s; choose another name", text.Safe(path))
		}
	}
	if f.save == "" {
		return nil
	}
	if same(f.save, f.data) || same(f.save, name) && in.source.Saved == nil {
		return fmt.Errorf("--save would overwrite the input %s; choose another name, such as run.json", text.Safe(f.save))
	}
	return atomicfile.CheckWritable(f.save)
}

func (s *session) solve(cmd *cobra.Command, name string, f *solveFlags) error {
	in, err := f.read(cmd, name)
	if err != nil {
		return err
	}
	steps, err := f.plan(cmd)
	if err != nil {
		return err
	}
	if f.prove {
		proof, _ := engine.ParseSteps("prove")
		steps = append(steps, proof...)
	}
	if err := f.checkOutputs(name, in); err != nil {
		return err
	}
	doc, err := f.start(in)
	if err != nil {
		return err
	}
	result := report.Solution{Spec: doc.Spec, Typed: f.at, Fit: in.fit}
	for _, typed := range f.at {
		state, err := model.ParseState(doc.Model, typed)
		if err != nil {
			return fmt.Errorf("--at: %w", err)
		}
		result.States = append(result.States, state)
	}
	ctx := cmd.Context()
	if f.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, f.timeout)
		defer cancel()
	}
	var stepErr error
	result.Snapshot, stepErr = s.runSteps(ctx, doc.Run, steps)
	if stepErr != nil && !errors.As(stepErr, new(shortError)) {
		if f.save != "" && len(result.Snapshot.Iterations) > 0 { // keep what the earlier steps computed
			stepErr = errors.Join(stepErr, runfile.Save(f.save, doc.Spec, result.Snapshot))
		}
		return stepErr
	}
	if stepErr == nil && f.manual && cmd.Flags().Changed("tol") && !result.Snapshot.Converged() {
		stepErr = shortError{errors.New("not converged: these steps do not reach --tol; add more, or end with solve")}
	}
	if err := s.deliver(result, f); err != nil {
		return err
	}
	return stepErr
}

// runSteps applies steps and makes sure that the result has bounds. If the goal was missed, the error is a shortError.
func (s *session) runSteps(ctx context.Context, run *engine.Run, steps []engine.Step) (*engine.Snapshot, error) {
	ctx, bar := s.showProgress(ctx, "solving")
	defer bar.stop()
	run.Observe = func(now *engine.Snapshot) {
		if now.Check != nil && bar != nil {
			bar.say(fmt.Sprintf("iteration %d, cost %s", len(now.Iterations), phrase.Cost(now)))
		}
	}
	var err, missed error
	for _, step := range steps {
		if err = run.Apply(ctx, step); errors.Is(err, engine.ErrNotConverged) || errors.Is(err, engine.ErrNotProved) {
			missed, err = err, nil
		} else if err != nil {
			break
		}
	}
	if err != nil && ctx.Err() == nil {
		return run.Snapshot(), err
	}
	if run.Snapshot().Check == nil {
		if err == nil {
			err = run.Do(ctx, "bound")
		}
		if err != nil { // a stopped run still gets its bounds, if they come quickly
			grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 500*time.Millisecond)
			defer cancel()
			_ = run.Do(grace, "bound 1")
		}
	}
	result := *run.Snapshot()
	if !strings.Contains(strings.Join(result.Steps, " "), "solve") {
		result.Tolerance = run.Tolerance
	}
	if err != nil {
		result.Shortfall = text.WhyStopped(err)
		missed = errors.New("not converged: " + result.Shortfall)
	}
	if missed != nil {
		return &result, shortError{missed}
	}
	return &result, nil
}

// deliver prints the result and writes its files. One that fails does not stop the others.
func (s *session) deliver(result report.Solution, f *solveFlags) error {
	var errs []error
	if f.save != "" {
		errs = append(errs, runfile.Save(f.save, result.Spec, result.Snapshot))
	}
	if f.json {
		errs = append(errs, s.print(result.JSON()))
	} else {
		page := s.page()
		result.Write(page, f.manual)
		errs = append(errs, s.print(page.String()))
	}
	for _, path := range f.exports {
		errs = append(errs, export.Run(context.Background(), path, result.Spec, result.Snapshot))
	}
	return errors.Join(errs...)
}
