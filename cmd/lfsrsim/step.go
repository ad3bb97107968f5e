package main

import (
	"errors"
	"os"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/view/stepper"
	"github.com/spf13/cobra"
)

func stepCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "step DESIGN",
		Short: "Inspect the registers in a terminal, a clock at a time",
		Long: `Show a core's flip-flops, gates and output, from the netlist that hdl prints. Step
forward and back, go to any cycle, run until a state or an output pattern, toggle the enable
and reset, load a seed, or flip a bit and watch the upset spread. Press ? for the keys, and
q to quit.

A CRC, a checker or a scrambler takes its data from --data, or from the key i. A checker starts
with its own pattern.

It needs a terminal. In a script or a pipe, use trace.`,
		Example: `  lfsrsim step prbs7
  lfsrsim step taps:16,14,13,11 --form galois --state 0xACE1
  lfsrsim step prbs31 --width 32 --skip 10^30
  lfsrsim step crc32 --data text:123456789
  lfsrsim step 64b66b --width 8 --role scrambler --data prbs7
  lfsrsim step mt19937`,
		Args: arguments(1, 1),
	}
	inspector := stepper.Inspector{Core: circuit.Options{Optimize: circuit.OptimizeNone}}
	bigFlag(cmd, &inspector.Skip, "skip", limit.JumpBits, "start at this cycle")
	dataFlag(cmd, &inspector.Data)
	design := addDesignFlags(cmd, c)
	design.addRoleFlags()
	addCoreFlags(cmd, &inspector.Core)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if inspector.Design, err = design.parseAndWarn(args[0]); err != nil {
			return err
		}
		if _, err := inspector.Design.Hardware(); err != nil {
			return err
		}
		if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) || os.Getenv("TERM") == "dumb" {
			return errors.New("step needs a terminal; to print the registers cycle by cycle, use lfsrsim trace with the same design")
		}
		return inspector.Run(cmd.Context(), os.Stdin, os.Stdout)
	}
	return cmd
}
