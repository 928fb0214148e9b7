package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/export"
	"mdptui/internal/render/report"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/store/runfile"
	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

type solveFlags struct {
	modelFlags
	steps, save string
	at, exports []string
	timeout     time.Duration
	epsilon     float64
	limit       int
	json, prove bool
	// manual says that --steps was given, even if it is empty.
	manual bool
}

func (s *session) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve MODEL|RUN",
		Short: "Solve a model, and print the policy and its cost with bounds",
		Example: "  mdptui solve repair --set failure_cost=50 --at 3\n" +
			"  mdptui solve horizon --steps 'mesh 21; order 4; iterate 15; bound'\n" +
			"  mdptui solve bearing --data failures.csv --json",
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

func (s *session) solve(cmd *cobra.Command, name string, f *solveFlags) error {
	in, err := f.read(cmd, name)
	if err != nil {
		return err
	}
	steps, err := f.chooseSteps(cmd)
	if err != nil {
		return err
	}
	if err := f.checkOutputs(name, in); err != nil {
		return err
	}
	doc, err := f.start(cmd, in)
	if err != nil {
		return err
	}
	result := report.Solution{Spec: doc.Spec, Typed: f.at, Fit: in.fit, Warnings: doc.Warnings}
	if result.States, err = parseStates(doc.Model, f.at); err != nil {
		return err
	}
	ctx, cancel := f.withTimeout(cmd.Context())
	defer cancel()
	result.Snapshot, err = s.runSteps(ctx, doc.Run, steps)
	if err != nil && !errors.As(err, new(shortError)) {
		if f.save != "" && len(result.Snapshot.Iterations) > 0 { // keep what the earlier steps computed
			err = errors.Join(err, runfile.Save(f.save, doc.Spec, result.Snapshot))
		}
		return err
	}
	if err == nil && f.manual && cmd.Flags().Changed("tol") && !result.Snapshot.Converged() {
		err = shortError{errors.New("not converged: these steps do not reach --tol; add more, or end with solve")}
	}
	if deliveryErr := s.deliver(cmd, result, f); deliveryErr != nil {
		return deliveryErr
	}
	return err
}

func (f *solveFlags) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, f.timeout)
}

func parseStates(m model.Model, typed []string) ([][]float64, error) {
	var states [][]float64
	for _, each := range typed {
		state, err := model.ParseState(m, each)
		if err != nil {
			return nil, fmt.Errorf("--at: %w", err)
		}
		states = append(states, state)
	}
	return states, nil
}

// chooseSteps returns the steps that the flags ask for.
func (f *solveFlags) chooseSteps(cmd *cobra.Command) (steps []engine.Step, err error) {
	given := cmd.Flags().Changed
	f.manual = given("steps")
	switch {
	case f.timeout < 0:
		return nil, errors.New("--timeout cannot be negative; give a time such as 30s")
	case f.manual && (given("epsilon") || given("max-iterations")):
		return nil, errors.New("with --steps, give the stopping rules to the step: solve epsilon LOSS limit N")
	case f.manual:
		steps, err = readSteps(f.steps)
	default:
		steps, err = engine.ParseSteps(f.solveStep(given))
	}
	if err != nil || !f.prove {
		return steps, err
	}
	proof, err := engine.ParseSteps("prove")
	return append(steps, proof...), err
}

// solveStep writes the solve step with the stopping rules that were given.
func (f *solveFlags) solveStep(given func(flag string) bool) string {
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
	return step
}

// checkOutputs refuses, before any work, files that could not or should not be written.
func (f *solveFlags) checkOutputs(name string, in input) error {
	for _, path := range f.exports {
		if err := export.Check(path); err != nil {
			return err
		}
		if f.isInput(path, name, in) {
			return fmt.Errorf("--export would overwrite the input %s; choose another name", text.Safe(path))
		}
	}
	if f.save == "" {
		return nil
	}
	carriesOn := in.source.Saved != nil && userfile.Same(f.save, name)
	if f.isInput(f.save, name, in) && !carriesOn {
		return fmt.Errorf("--save would overwrite the input %s; choose another name, such as run.json", text.Safe(f.save))
	}
	return atomicfile.CheckWritable(f.save)
}

// deliver prints the result and writes its files. One that fails does not stop the others.
func (s *session) deliver(cmd *cobra.Command, result report.Solution, f *solveFlags) error {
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
		warnings, err := export.Write(context.WithoutCancel(cmd.Context()), path, result.Spec, result.Snapshot)
		warn(cmd, warnings)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}
