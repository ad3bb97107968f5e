package hdlgen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/number"
)

// connections returns a line for each port, with a comment on its direction and width.
func (p *plan) connections(format string) []string {
	ports := p.Signature()
	longest := len(slices.MaxFunc(ports, func(a, b netlist.Port) int { return len(a.Name) - len(b.Name) }).Name)
	lines := make([]string, len(ports))
	for i, port := range ports {
		what, comma := "in", ","
		if i > len(p.Inputs) {
			what = "out"
		}
		if !port.Control {
			what += ", " + number.Counted(p.Width(port.Net), "bit")
		}
		if i == len(ports)-1 {
			comma = " "
		}
		pad := strings.Repeat(" ", longest-len(port.Name))
		lines[i] = fmt.Sprintf(format, port.Name, pad) + comma + pad + "  " + p.comment + " " + what
	}
	return lines
}

func (p *plan) defaultValue() string {
	if p.Seeding.Streams != nil {
		return fmt.Sprint(p.stream())
	}
	return p.seedText(p.Seeding.Default)
}

func (p *plan) label() string { return p.fresh("u_" + strings.TrimLeft(p.module, "_")) }

func verilogInstance(p *plan) {
	if p.parameter == "" {
		p.linef("%s %s (", p.module, p.label())
	} else {
		p.linef("%s #(", p.module)
		p.statement("  ", "."+p.parameter+"("+p.defaultValue()+")")
		p.linef(") %s (", p.label())
	}
	p.line(strings.Join(p.connections("  .%[1]s%[2]s (%[1]s)"), "\n") + "\n);")
}

func vhdlInstance(p *plan) {
	p.linef("%s : entity work.%s", p.label(), p.module)
	if p.parameter != "" {
		p.line("  generic map (")
		p.statement("    ", p.parameter+" => "+p.defaultValue())
		p.line("  )")
	}
	p.line("  port map (\n" + strings.Join(p.connections("    %[1]s%[2]s => %[1]s"), "\n") + "\n  );")
}
