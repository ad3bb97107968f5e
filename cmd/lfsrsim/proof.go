package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/verify"
	"github.com/spf13/cobra"
)

func proofFlags(cmd *cobra.Command, o *verify.Options) {
	cmd.Flags().BoolVar(&o.Prove, "prove", false, "also prove the HDL for all time and all inputs, through Yosys")
	cmd.Flags().BoolVar(&o.ProveSynthesis, "prove-synth", false, "as --prove, and again after synth_ice40")
}

// printProof ends a report that has a proof.
func (c *console) printProof(r *verify.Report) {
	p := r.ProofDetail
	if p == nil {
		return
	}
	var rows [][]string
	for _, part := range p.Parts {
		rows = append(rows, []string{part.Title, strings.TrimSuffix(string(part.Verdict)+": "+part.Reason, ": ")})
	}
	c.println("")
	c.table("  ", rows)
	if i := slices.IndexFunc(p.Parts, func(part verify.ProofPart) bool { return part.Trace != nil }); i >= 0 {
		c.printTrace(p.Parts[i].Title, p.Parts[i].Trace)
	}
	c.println("")
	switch r.Proof {
	case verify.Proved:
		if len(p.Assumes) > 0 {
			c.paragraph("", "Assuming that "+strings.Join(p.Assumes, "; ")+".")
		}
		c.paragraph("", "Proved for all time: "+r.Module+" "+strings.Join(p.Claims, "; it ")+".")
	case verify.Refuted:
		c.printf("REFUTED: %s does not meet its definition.\n", r.Module)
	default:
		c.printf("Unproved: %s is shown neither right nor wrong for all time.\n", r.Module)
	}
}

func (c *console) printTrace(title string, t *verify.Trace) {
	const mostSteps = 16
	c.printf("\n%s: from power-up, these inputs make %s wrong at cycle %d\n", title, t.Port, t.Cycle)
	rows, cycle := [][]string{append([]string{"cycle"}, t.Inputs...)}, 0
	for i, step := range t.Steps {
		cycles := fmt.Sprint(cycle)
		if cycle += step.Cycles; step.Cycles > 1 {
			cycles += fmt.Sprint("-", cycle-1)
		}
		if i >= len(t.Steps)-mostSteps {
			rows = append(rows, append([]string{cycles}, step.Values...))
		}
	}
	if len(t.Steps) > mostSteps {
		c.println("  (the earlier cycles are in the --json report)")
	}
	c.table("  ", rows)
	c.table("  ", [][]string{{"expected", t.Expected}, {"actual", t.Actual}})
}
