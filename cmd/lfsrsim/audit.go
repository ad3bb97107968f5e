package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/view/advice"
	"github.com/lfsrsim/lfsrsim/verify/audit"
	"github.com/spf13/cobra"
)

func auditCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit FILE...",
		Short: "Extract the LFSR from someone's HDL, and prove its period",
		Long: `Read Verilog through Yosys, or VHDL through GHDL, and extract the linear step from its gates.
Report the polynomial, the period from reset and the lock-up states, all by algebra. With
--against, prove that it gives a design's output for ever, or show the first cycle that differs.

Ports with the usual names are found by themselves; --port names the rest, as in
--port data=q,rst_n=nreset,en=step. The exit status is 1 if the logic is not linear, or differs.
Lock-up recovery, a terminal count and a reset synchroniser are not linear: audit the module
without them, or simulate it with verify --hdl.`,
		Example: `  lfsrsim hdl xapp052:168 --xnor --name old >old.v && lfsrsim audit old.v --top old
  lfsrsim hdl pcie -w 8 --lang vhdl >pcie.vhd && lfsrsim audit pcie.vhd --against pcie -w 8`,
		Args: arguments(1, 1000),
	}
	var o audit.Options
	module := addModuleFlags(cmd)
	against := cmd.Flags().String("against", "", "prove the module equal to this `DESIGN`, which the flags below change")
	timeoutFlag(cmd, &o.Timeout)
	asJSON := jsonFlag(cmd)
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"v", "sv", "vhd", "vhdl"}, cobra.ShellCompDirectiveFilterFileExt)
	design := addDesignFlags(cmd, c)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		wiring, err := module.wiring(args)
		if err == nil && *against != "" {
			o.Against, err = design.parseAndWarn(*against)
		} else if err == nil && design.given() {
			err = errors.New("the design flags describe the design to compare with; name it with --against")
		}
		if err != nil {
			return err
		}
		report, err := audit.Run(cmd.Context(), wiring, o)
		if errors.Is(err, audit.ErrCannotProve) {
			c.printUnproven(err, *asJSON)
			return errCheckFailed
		} else if err != nil {
			return err
		}
		defer c.warn(report.Warnings...)
		if *asJSON {
			err = writeJSON(c.out, report)
		} else {
			c.table("", auditRows(report))
		}
		if report.Against != nil && !report.Against.Equal {
			return errCheckFailed
		}
		return err
	}
	return cmd
}

func (c *console) printUnproven(reason error, asJSON bool) {
	if !asJSON {
		c.println(advice.For(reason))
		return
	}
	_ = writeJSON(c.out, struct { // the final flush reports a failed write
		audit.Report
		Unproven string `json:"unproven"`
	}{Unproven: advice.For(reason)})
}

func auditRows(r *audit.Report) [][]string {
	maximal, period, lockUp := "unproven", "unknown", "none"
	if r.Primitive != nil {
		maximal = map[bool]string{true: "yes: the polynomial is primitive", false: "no"}[*r.Primitive]
	}
	if r.Period.Int != nil {
		period = number.Describe(r.Period.Int)
	}
	if len(r.LockUp) > 0 {
		lockUp = strings.Join(r.LockUp, "; ")
	}
	if r.LockUpCount.BitLen() > 3 {
		lockUp += "; " + number.Describe(r.LockUpCount.Int) + " in all"
	}
	rows := [][]string{
		{"Module", fmt.Sprintf("%s, with %d flip-flops; ports taken as %s", r.Module, r.FlipFlops, r.Ports)},
		{"Polynomial", r.Polynomial}, {"Taps", number.Join(r.Taps, ",")}, {"Steps a clock", fmt.Sprint(r.Step)},
		{"Maximal", maximal}, {"Reset state", cmp.Or(r.ResetState, "unknown")}, {"Period", period}, {"Lock-up", lockUp},
	}
	switch e := r.Against; {
	case e == nil:
	case e.Equal:
		rows = append(rows, []string{"Against", fmt.Sprintf("proved: the output is the %s of %s, for ever", e.Compared, e.Design)})
	case e.Cycle == nil:
		rows = append(rows, []string{"Against", "not proved: it matches " + e.Design + " while enabled, but does not hold still in a stall"})
	default:
		rows = append(rows, []string{"Against", fmt.Sprintf("differs from the %s of %s at cycle %d: expected %s, actual %s", e.Compared, e.Design, *e.Cycle, e.Expected, e.Actual)})
		if e.Delay > 0 {
			rows = append(rows, []string{"Delay", fmt.Sprintf("from cycle %d on, it gives that design's words, as a registered output would", e.Delay)})
		}
	}
	return rows
}
