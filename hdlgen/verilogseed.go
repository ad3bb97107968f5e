package hdlgen

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

func (v verilog) heading() {
	switch {
	case v.parameter == "":
		v.linef("module %s (", v.plan.module)
		return
	case v.Seeding.Streams != nil:
		v.linef("module %s #(\n  parameter %s %s = %d", v.plan.module, v.keyword("integer", "int"), v.parameter, v.stream())
	default:
		v.linef("module %s #(", v.plan.module)
		v.statement("  ", fmt.Sprintf("%s [%d:0] %s = %s", v.keyword("parameter", "parameter logic"), v.Seeding.Width-1, v.parameter, v.defaultValue()))
	}
	v.line(") (")
}

func (v verilog) streams() {
	if v.parameter == "" || v.Seeding.Streams == nil {
		return
	}
	seeds, width := slices.Clone(v.Seeding.Streams), v.Seeding.Width
	slices.Reverse(seeds)
	table, local := strings.ToUpper(v.fresh("stream_seeds")), v.keyword("localparam", "localparam logic")
	v.linef("  // Where each stream starts, from stream %d down to stream 0.", len(seeds)-1)
	v.list("  ", fmt.Sprintf("%s [%d:0] %s = {", local, len(seeds)*width-1, table),
		mapped(seeds, func(seed *big.Int) string { return v.seedText(seed) }), ",", "};")
	v.linef("  %s [%d:0] %s = %s[%d * %s +: %[5]d];", local, width-1, v.names[v.seed], table, width, v.parameter)
	if len(v.consts) == 0 {
		v.line("")
	}
}

var notInName = regexp.MustCompile(`\W+`)

// checkParameter stops elaboration in the one way that Verilog-2001 and every tool have.
func (v verilog) checkParameter() {
	var conditions, messages []string
	for i, rule := range v.rules {
		conditions, messages = append(conditions, v.expr(rule)), append(messages, v.rule(i))
	}
	if v.parameter != "" && v.Seeding.Streams != nil {
		last := len(v.Seeding.Streams) - 1
		conditions, messages = []string{fmt.Sprintf("%s < 0 || %[1]s > %d", v.parameter, last)}, []string{fmt.Sprint(v.parameter, " must be from 0 to ", last)}
	}
	if conditions == nil {
		return
	}
	v.linef("  // An illegal %s stops elaboration, at a missing module whose name gives the reason.\n  generate", v.parameter)
	for i, condition := range conditions {
		label := "g_illegal_" + strings.ToLower(v.parameter)
		if len(conditions) > 1 {
			label += fmt.Sprint(i + 1)
		}
		v.statement("    ", "if ("+condition+") begin : "+v.fresh(label))
		v.linef("      %s stop ();\n    end", notInName.ReplaceAllString(messages[i], "_"))
	}
	v.line("  endgenerate\n")
}
