package main

import (
	"io"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/view/schematic"
	"github.com/spf13/cobra"
)

func drawCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "draw DESIGN",
		Short: "Draw a register's schematic as SVG",
		Long: `Draw a single LFSR as SVG: its stages, taps, gates and output, and with --cycle the values
that trace shows at that cycle.

Above degree 16, each run of untapped stages folds into one box. A register that is still
too wide continues on further rows, up to a limit of 128 taps.`,
		Example: `  lfsrsim draw prbs7 -o prbs7.svg
  lfsrsim draw pcie --cycle 8 -o pcie.svg
  lfsrsim draw xapp052:168 --xnor --cycle 1e30 -o wide.svg`,
		Args: arguments(1, 1),
	}
	var cycle *big.Int
	bigFlag(cmd, &cycle, "cycle", limit.JumpBits, "show the values at this cycle; 0 is just after reset")
	out := addOutputFlags(cmd, c)
	design := addDesignFlags(cmd, c)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		d, err := design.parseAndWarn(args[0])
		if err != nil {
			return err
		}
		svg, err := schematic.SVG(cmd.Context(), d, cycle)
		if err != nil {
			return err
		}
		return out.write(cmd.Context(), func(w io.Writer) error {
			_, err := w.Write(svg)
			return err
		})
	}
	return cmd
}
