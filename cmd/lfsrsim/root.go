package main

import (
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by make dist. Otherwise it comes from the module's build information.
var version string

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "(devel)" {
		version = info.Main.Version
	}
	if version == "" {
		return "development"
	}
	return version
}

func newRoot(c *console) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "lfsrsim",
		Short: "Simulate LFSRs and other generators, and emit them as verified Verilog and VHDL",
		Long: `lfsrsim simulates LFSRs and other generators cycle by cycle, emits them as Verilog and
VHDL, and shows the HDL to be bit-exact in real simulators.

A DESIGN is a name from "lfsrsim list" (prbs31), a family with parameters
(tausworthe:r=27,q=29,l=19), or a polynomial (x^5+x^3+1, taps:5,3, koopman:0x14).

Exit status: 0 fine, 1 a check failed, 2 bad usage or input, 3 a tool is missing or broke.`,
		Example: `  lfsrsim info x^17+x^3+1
  lfsrsim trace taps:5,3 --state 1 -n 6
  lfsrsim verify prbs31 --width 32 -o build`,
		Version: buildVersion(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetOut(c.out)
	root.SetVersionTemplate("lfsrsim {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		listCommand(c), infoCommand(c), findCommand(c), polyCommand(c), traceCommand(c), stepCommand(c), drawCommand(c), locateCommand(c),
		genCommand(c), hdlCommand(c), modelCommand(c), verifyCommand(c), testCommand(c), experimentCommand(c),
		identifyCommand(c), compareCommand(c), synthCommand(c), auditCommand(c), doctorCommand(c), manCommand(c),
	)
	for _, cmd := range root.Commands() {
		cmd.Flags().SortFlags = false
		completeFromUsage(cmd)
	}
	return root
}
