package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/verify"
)

func (c *console) printMutation(m *verify.Mutation) {
	permille := 1000 * m.Killed / max(1, m.Mutants) // rounded down, so that 100.0% means all
	control := "and every one on a control net"
	if n := len(m.ControlSurvivors); n > 0 {
		control = fmt.Sprintf("but misses %d on control nets", n)
	}
	c.paragraph("", fmt.Sprintf("Planted faults: the bench kills %d of %d (%d.%d%%), %s.", m.Killed, m.Mutants, permille/10, permille%10, control))
	if m.KilledByUpsets > 0 {
		c.paragraph("  ", fmt.Sprintf("It kills %d of them by setting registers inside the core, which the VHDL bench cannot do.", m.KilledByUpsets))
	}
	if n := len(m.Harmless); n > 0 {
		c.paragraph("  ", fmt.Sprintf("Not counted: %s proved to have that level always.", number.Counted(n, "wire")))
	}
	for _, kind := range m.SurvivorKinds {
		c.paragraph("  ", fmt.Sprintf("%d %s: %s.", len(kind.Faults), kind.Kind, kind.Reason))
		var control, others []string
		for _, fault := range kind.Faults {
			if slices.Contains(m.ControlSurvivors, fault) {
				control = append(control, fault+" (control)")
			} else {
				others = append(others, fault)
			}
		}
		const most = 12
		faults := append(control, others...)
		if len(faults) > most {
			faults = append(faults[:most], fmt.Sprintf("and %d more, which --json lists", len(faults)-most))
		}
		c.println("    " + strings.Join(faults, "\n    "))
	}
	c.println("")
}
