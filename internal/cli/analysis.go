package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"mdptui/engine"
	"mdptui/internal/analysis/fit"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/analysis/sweep"
	"mdptui/internal/model"
	"mdptui/internal/render/report"
	"mdptui/internal/text"
)

func (s *session) compareCommand() *cobra.Command {
	var f modelFlags
	var asJSON bool
	var seed int64
	cmd := &cobra.Command{
		Use: "compare MODEL", Short: "Simulate the optimal policy beside the best simple rules",
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := f.read(cmd, args[0])
			if err != nil {
				return err
			}
			comparison, err := s.compare(cmd, &f, in, uint64(seed))
			if comparison.Results == nil {
				return err
			}
			if asJSON {
				return errors.Join(err, s.print(comparison.JSON()))
			}
			page := s.page()
			comparison.Write(page)
			return errors.Join(err, s.print(page.String()))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().Int64Var(&seed, "seed", 1, "seed `N` of the random numbers")
	f.register(cmd)
	return cmd
}

// compare solves and simulates. It returns results with a shortError if the solve fell short.
func (s *session) compare(cmd *cobra.Command, f *modelFlags, in input, seed uint64) (report.Comparison, error) {
	doc, err := f.start(in)
	if err != nil {
		return report.Comparison{}, err
	}
	steps, _ := engine.ParseSteps("solve")
	solved, solveErr := s.runSteps(cmd.Context(), doc.Run, steps)
	contest, err := model.AnswerOf(solved).Contest()
	if err != nil {
		return report.Comparison{}, err
	}
	ctx, bar := s.showProgress(cmd.Context(), "simulating")
	defer bar.stop()
	results, err := simulate.Compare(ctx, contest, seed)
	if err != nil {
		return report.Comparison{}, errors.New("the simulation was interrupted")
	}
	return report.Comparison{Solution: report.Solution{Spec: doc.Spec, Snapshot: solved, Fit: in.fit}, Results: results, Counts: contest.Counts}, solveErr
}

func (s *session) sweepCommand() *cobra.Command {
	var f modelFlags
	var ranges []string
	var shard string
	cmd := &cobra.Command{
		Use: "sweep MODEL", Short: "Solve a model over ranges of its keys, and print CSV",
		Example: "  mdptui sweep repair --vary failure_cost=0:50:11 --vary lifetime.shape=1.5:3:4",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(ranges) == 0 {
				return errors.New("say what to vary, as in --vary failure_cost=1:10:19")
			}
			in, err := f.read(cmd, args[0])
			if err != nil {
				return err
			}
			grid, err := sweep.New(in.spec, ranges)
			if err != nil {
				return err
			}
			if grid.Tolerance = f.tol; cmd.Flags().Changed("shard") {
				if err := grid.Shard(shard); err != nil {
					return fmt.Errorf("--shard: %w", err)
				}
			}
			if in.fit != nil {
				_, _ = fmt.Fprintln(s.errOut, model.LifetimeLaw.Key, "=", in.fit.Fits[0].Text()+".", fit.Caveat)
				_, _ = fmt.Fprintln(s.errOut, strings.Join(append([]string{in.fit.Reading()}, in.fit.Warnings...), "\n"))
			}
			if grid.MixesCriteria() {
				_, _ = fmt.Fprintln(s.errOut, sweep.MixedNote)
			}
			return s.sweep(cmd, grid)
		},
	}
	cmd.Flags().StringArrayVar(&ranges, "vary", nil, "a range `KEY=FROM:TO:COUNT`; add :log for even ratios")
	cmd.Flags().StringVar(&shard, "shard", "", "solve only part `I/N` of the sweep, with I from 1")
	f.register(cmd)
	return cmd
}

func (s *session) sweep(cmd *cobra.Command, grid *sweep.Sweep) error {
	header, err := grid.Header()
	if err != nil {
		return err
	}
	out := csv.NewWriter(s.out)
	write := func(row []string) {
		_ = out.Write(row) // the writer keeps its first error
		out.Flush()
	}
	write(header)
	ctx, bar := s.showProgress(cmd.Context(), "of "+text.Count(grid.To-grid.From, "point"))
	defer bar.stop()
	failed := 0
	err = grid.Run(ctx, func(p sweep.Point) {
		if bar.aside(func() { write(p.Row(len(header))) }); p.Err != nil {
			failed++
		}
	})
	switch {
	case err != nil:
		return errors.New("the sweep was interrupted; the rows above are complete")
	case out.Error() == nil && failed > 0:
		return shortError{fmt.Errorf("%s failed; the status column says why", text.Count(failed, "point"))}
	}
	return out.Error()
}
