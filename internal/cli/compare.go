package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/model"
	"mdptui/internal/render/report"
)

type compareFlags struct {
	modelFlags
	json bool
	seed int64
}

func (s *session) compareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare MODEL",
		Short: "Simulate the optimal policy beside the best simple rules",
		RunE:  func(cmd *cobra.Command, args []string) error { return s.compare(cmd, args[0], &f) },
	}
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	cmd.Flags().Int64Var(&f.seed, "seed", 1, "seed `N` of the random numbers")
	f.register(cmd)
	return cmd
}

// compare solves and simulates. A solve that falls short is still compared.
func (s *session) compare(cmd *cobra.Command, name string, f *compareFlags) error {
	in, err := f.read(cmd, name)
	if err != nil {
		return err
	}
	doc, err := f.start(cmd, in)
	if err != nil {
		return err
	}
	steps, _ := engine.ParseSteps("solve")
	solved, solveErr := s.runSteps(cmd.Context(), doc.Run, steps)
	if len(solved.Iterations) == 0 || solveErr != nil && !errors.As(solveErr, new(shortError)) {
		return solveErr
	}
	comparison := report.Comparison{Solution: report.Solution{Spec: doc.Spec, Snapshot: solved, Fit: in.fit, Warnings: doc.Warnings}}
	if err := s.simulate(cmd.Context(), &comparison, uint64(f.seed)); err != nil {
		return err
	}
	if f.json {
		return errors.Join(solveErr, s.print(comparison.JSON()))
	}
	page := s.page()
	comparison.Write(page)
	return errors.Join(solveErr, s.print(page.String()))
}

// simulate fills in the results of a comparison that has its solution.
func (s *session) simulate(ctx context.Context, c *report.Comparison, seed uint64) error {
	contest, err := model.AnswerOf(c.Snapshot).Contest()
	if err != nil {
		return err
	}
	ctx, bar := s.showProgress(ctx, "simulating")
	defer bar.stop()
	c.Counts = contest.Counts
	if c.Results, err = simulate.Compare(ctx, contest, seed); err != nil {
		return errors.New("the simulation was interrupted")
	}
	return nil
}
