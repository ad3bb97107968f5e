package catalog

import (
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/literal"
	"github.com/lfsrsim/lfsrsim/internal/number"
)

// SeedInfo says what a core's port seed and parameter SEED take.
type SeedInfo struct {
	Bits    int      `json:"bits"`
	Layout  string   `json:"layout"`
	Rules   []string `json:"rules"`   // for a legal value
	Verilog string   `json:"verilog"` // the design's own seed, as a literal
	VHDL    string   `json:"vhdl"`
}

// describeSeed asks the design's plainest core, if it has one that can load a seed.
func (d *Design) describeSeed(info *Info) {
	n, err := d.Circuit(circuit.Options{Load: true, Optimize: circuit.OptimizeNone})
	if err != nil || n.Seeding == nil {
		return
	}
	s := n.Seeding
	info.CoreSeed = &SeedInfo{s.Width, s.Layout, append([]string{}, s.Rules...), literal.Verilog(s.Default, s.Width), literal.VHDL(s.Default, s.Width)}
	info.fact("Core seed", number.Counted(s.Width, "bit")+": "+s.Layout)
	info.fact("Legal seed", s.Legal())
	if s.Width > 512 {
		info.fact("As a literal", "too long to show, but --json has it")
		return
	}
	info.fact("As a literal", info.CoreSeed.Verilog+" in Verilog")
	info.fact("", info.CoreSeed.VHDL+" in VHDL")
}
