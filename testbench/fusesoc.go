package testbench

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
)

// A fuseSoCLanguage is FuseSoC's name for a language's files, and how it is to simulate them.
type fuseSoCLanguage struct{ Type, Tool, Options string }

var fuseSoCLanguages = map[hdlgen.Language]fuseSoCLanguage{
	hdlgen.Verilog:       {"verilogSource", "icarus", "iverilog_options: [-DICARUS_EXIT_STATUS, -DUPSETS]"},
	hdlgen.SystemVerilog: {"systemVerilogSource", "icarus", "iverilog_options: [-g2012, -DICARUS_EXIT_STATUS, -DUPSETS]"},
	hdlgen.VHDL:          {"vhdlSource", "ghdl", ""},
}

// fuseSoC returns the FuseSoC file, which does not depend on the order of the languages.
func (b *Bench) fuseSoC(languages []hdlgen.Language) outfile.File {
	type fileSet struct {
		fuseSoCLanguage
		Language    hdlgen.Language
		Core, Bench string
	}
	var sets []fileSet
	for _, l := range slices.Compact(slices.Sorted(slices.Values(languages))) {
		sets = append(sets, fileSet{fuseSoCLanguages[l], l, b.Name + l.Extension(), b.SourceName(l)})
	}
	return fromTemplate(b.Name+".core", "fusesoc.core.tmpl", struct {
		Name, Vectors string
		Sets          []fileSet
	}{b.Name, b.VectorsName(), sets})
}
