package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/cmd/lfsrsim/internal/engine"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/stream"
	"github.com/lfsrsim/lfsrsim/verify/experiment"
	"github.com/spf13/cobra"
)

type experimentResult struct {
	Design     string `json:"design"`
	Experiment string `json:"experiment"`
	experiment.Estimate
}

var experiments = []string{"pi", "walk", "sphere"}

func experimentCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiment pi|walk|sphere DESIGN...",
		Short: "Run a Monte Carlo experiment on designs, side by side",
		Long: `Run a Monte Carlo experiment whose answer is known, and give each design's error in standard
errors (z). A good generator is within 2 about 19 times in 20. Each row starts from the seed.

  pi      from the share of points in a square that fall in a quarter circle
  walk    where a walk of +1 and -1 steps, split at u = 1/2, ends
  sphere  the volume of the unit ball, in 2 to 5 dimensions`,
		Example: `  lfsrsim experiment pi taus88 mrg32k3a
  lfsrsim experiment walk mt19937 -n 1e5
  lfsrsim experiment sphere randu mrg32k3a --dimension 3`,
		Args: arguments(2, 1000),
	}
	n, skip, chosen := int64(1_000_000), new(big.Int), engine.Software
	countFlag(cmd, &n, "number", "n", 1, "points or steps to take")
	dimensions := cmd.Flags().IntSlice("dimension", []int{2, 3, 4, 5}, "a `LIST` of dimensions for sphere")
	cmd.Flags().Lookup("dimension").DefValue = "2,3,4,5" // as it is typed, without brackets
	bigFlag(cmd, &skip, "skip", limit.JumpBits, "generator words to skip first")
	engineFlag(cmd, &chosen)
	asJSON := jsonFlag(cmd)
	design := addDesignFlags(cmd, c)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name, err := choose(args[0], experiments)
		if err != nil {
			return fmt.Errorf("unknown experiment %q; %w", args[0], err)
		}
		if name != "sphere" && cmd.Flags().Changed("dimension") {
			return errors.New("--dimension applies only to sphere")
		} else if name != "sphere" {
			*dimensions = []int{0}
		}
		var results []experimentResult
		for _, text := range args[1:] {
			d, err := design.parseAndWarn(text)
			if err != nil {
				return err
			}
			for _, dimension := range *dimensions {
				source, err := chosen.Open(cmd.Context(), d, skip)
				if err != nil {
					return err
				}
				u := stream.NewFloats(source)
				estimate, err := runExperiment(cmd.Context(), name, u.Next, n, dimension)
				if err = errors.Join(err, u.Err); err != nil {
					return err
				}
				results = append(results, experimentResult{d.Name(), name, estimate})
			}
		}
		return c.printExperiments(results, *asJSON)
	}
	return cmd
}

func runExperiment(ctx context.Context, name string, next func() float64, n int64, dimension int) (experiment.Estimate, error) {
	switch name {
	case "pi":
		return experiment.Pi(ctx, next, n)
	case "walk":
		return experiment.Walk(ctx, next, n)
	}
	return experiment.Sphere(ctx, next, n, dimension)
}

func (c *console) printExperiments(results []experimentResult, asJSON bool) error {
	if asJSON {
		return writeJSON(c.out, struct {
			Results []experimentResult `json:"results"`
		}{results})
	}
	rows := [][]string{{"design", "", "estimate", "exact", "error", "standard error", "z", ""}}
	for _, r := range results {
		rows = append(rows, []string{
			r.Design, r.Label, fmt.Sprintf("%.7g", r.Value), fmt.Sprintf("%.7g", r.Exact), fmt.Sprintf("%+.4g", r.Error),
			fmt.Sprintf("%.4g", r.StandardError), fmt.Sprintf("%+.2f", r.Z), r.Detail,
		})
	}
	c.table("", rows)
	return nil
}
