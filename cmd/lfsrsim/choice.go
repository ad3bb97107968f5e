package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/suggest"
	"github.com/spf13/cobra"
)

// otherNames are what else people call a choice. Each means that and nothing else, wherever the
// choice is offered.
var otherNames = map[string]string{
	"sv": "systemverilog sysverilog sverilog", "verilog": "v verilog2001 v2001", "vhdl": "vhd vhdl93 vhdl2008 vhdl08",
	"python": "py python3", "c": "c99 h", "iverilog": "icarus icarusverilog",
	"dec": "decimal", "hex": "hexadecimal", "memh": "readmemh mem", "bin": "readmemb memb", "wavedrom": "wavejson", "table": "text txt",
	"fibonacci": "fib", "galois": "gal", "generator": "gen", "checker": "check", "scrambler": "scramble", "descrambler": "descramble",
	"sync": "synchronous synchigh", "async": "asynchronous asynchigh", "sync-low": "syncn", "async-low": "asyncn",
	"true": "1 yes on", "false": "0 no off",
}

// spelt returns the index of the name that text spells, in any case and punctuation, or -1.
func spelt(text string, names []string) int {
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, text) }); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool {
		return slices.Contains(append(strings.Fields(otherNames[name]), suggest.Bare(name)), suggest.Bare(text))
	})
}

func choose[T any](text string, choices []T) (choice T, err error) {
	names := namesOf(choices)
	if i := spelt(text, names); i >= 0 {
		return choices[i], nil
	}
	return choice, fmt.Errorf("%schoose %s", suggest.Hint(text, names), suggest.List(names, "or"))
}

func namesOf[T any](choices []T) []string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = fmt.Sprint(choice)
	}
	return names
}

// A menu is a flag that takes one of some names.
type menu struct {
	parsed
	names []string
}

// choiceFlag adds a flag that takes one of the choices, spelled as they print.
func choiceFlag[T any](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	names := namesOf(choices)
	cmd.Flags().Var(&menu{parsed{"NAME", fmt.Sprint(*target), func(text string) (err error) {
		*target, err = choose(text, choices)
		return err
	}}, names}, name, usage+": "+suggest.List(names, "or"))
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}
