package main

import (
	"github.com/lfsrsim/lfsrsim/cmd/lfsrsim/internal/calculator"
	"github.com/spf13/cobra"
)

func polyCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "poly OPERATION ARGUMENT...",
		Short: "Calculate with GF(2) polynomials, and print GF(2^n) tables",
		Long: `Calculate with polynomials over GF(2). Write one as x^3+x+1, or as a number whose bit i is
the coefficient of x^i, such as 0xB.

` + calculator.Help(),
		Example: `  lfsrsim poly mul x^2+x+1 x^3+x^2+1
  lfsrsim poly factor x^15+1
  lfsrsim poly pow x 2^100 --mod x^127+x+1
  lfsrsim poly inverse 0x53 --mod 0x11B
  lfsrsim poly bm 10111001011100
  lfsrsim poly table mul x^3+x+1`,
		Args:      arguments(2, 1<<20),
		ValidArgs: calculator.Operations(),
	}
	modulus := cmd.Flags().String("mod", "", "work modulo this `POLYNOMIAL`")
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		result, err := calculator.Run(cmd.Context(), args[0], args[1:], *modulus)
		if err != nil {
			return err
		}
		defer c.warn(result.Warnings...)
		if *asJSON {
			return writeJSON(c.out, result)
		}
		c.table("", result.Rows)
		return nil
	}
	return cmd
}
