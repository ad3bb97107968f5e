package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/shell"
	"github.com/lfsrsim/lfsrsim/internal/suggest"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A usageError is a command line that could not be read.
type usageError struct{ error }

// What people type for a command, and for a flag. Only flags that the command has are offered.
var (
	commandGuesses = map[string]string{
		"generate create make": "gen hdl", "emit export rtl verilog systemverilog sv vhdl core": "hdl",
		"simulate sim run": "trace gen", "wave waves waveform vcd": "trace", "check prove": "verify", "random rand dump print": "gen",
		"show describe period analyze analyse": "info", "ls designs catalog catalogue": "list", "search taps primitive": "find",
		"plot diagram schematic svg": "draw", "inspect debug tui": "step", "stats battery nist": "test", "crack recover detect": "identify",
		"synthesize synthesise": "synth", "c python": "model", "diff ber": "compare",
	}
	flagGuesses = map[string]string{
		"bits parallel datawidth wordsize": "width", "count cycles words length samples num clocks n": "number",
		"language format hdl": "lang", "module entity modulename top": "name", "init initial start iv": "state",
		"file outfile dir outdir directory o": "out", "offset jump": "skip", "mode type": "role form", "simulator": "sim",
		"optimise opt": "optimize", "lsb reverse reflect": "lsb-first", "axi axistream": "axis", "inverted": "invert",
	}
	designWords = []string{"poly", "polynomial", "taps", "design", "degree", "prbs", "crc"}
)

func guess(table map[string]string, typed string) []string {
	for words, meant := range table {
		if slices.Contains(strings.Fields(words), suggest.Bare(typed)) {
			return strings.Fields(meant)
		}
	}
	return nil
}

// explainUsage replaces the error of a command line whose real fault is plain from its words.
func explainUsage(cmd *cobra.Command, args []string, err error) error {
	if !cmd.HasParent() && strings.HasPrefix(err.Error(), "unknown command") {
		if i := slices.IndexFunc(args, func(arg string) bool { return !strings.HasPrefix(arg, "-") }); i >= 0 {
			return fmt.Errorf("unknown command %s; %ssee lfsrsim --help", number.Quote(args[i]), commandHint(cmd, args[i], args[i+1:]))
		}
	}
	if _, ok := errors.AsType[usageError](err); !ok {
		return err
	}
	// -width reads as -w idth, and a word processor turns two hyphens into a dash.
	for _, arg := range args {
		typed, _, _ := strings.Cut(arg, "=")
		name := strings.TrimLeft(typed, "-–—−")
		if name == typed || typed == "--"+name || len(name) < 2 {
			continue
		}
		if cmd.Flags().Lookup(name) != nil {
			return fmt.Errorf("%s needs two plain hyphens; did you mean --%s?", typed, name)
		}
		if meant := choicesNamed(cmd, name); meant != nil {
			return fmt.Errorf("unknown flag: %s; %ssee %s --help", typed, suggest.Ask(meant...), cmd.CommandPath())
		}
	}
	return err
}

func commandHint(root *cobra.Command, typed string, rest []string) string {
	var names []string
	for _, cmd := range root.Commands() {
		if !cmd.Hidden {
			names = append(names, cmd.Name())
		}
	}
	if meant := slices.DeleteFunc(guess(commandGuesses, typed), func(name string) bool { return !slices.Contains(names, name) }); len(meant) > 0 {
		for i, name := range meant {
			cmd, _, _ := root.Find([]string{name})
			meant[i] = fmt.Sprintf("lfsrsim %s (%s)", strings.Join(append([]string{name}, choicesNamed(cmd, typed)...), " "), strings.ToLower(cmd.Short[:1])+cmd.Short[1:])
		}
		return suggest.Ask(meant...)
	}
	if typed == "version" {
		return suggest.Ask("lfsrsim --version")
	}
	if _, err := catalog.Parse(root.Context(), typed, catalog.Options{}); err != nil {
		return suggest.Hint(typed, names)
	}
	line := []string{"info", typed}
	if len(rest) > 0 && slices.Contains(names, rest[0]) {
		line = slices.Concat(rest[:1], []string{typed}, rest[1:])
	}
	return "the command comes before the design; " + suggest.Ask(shell.Command(line...))
}

// choicesNamed returns each flag of a command that takes a word as a choice, as "--role checker".
func choicesNamed(cmd *cobra.Command, word string) (meant []string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if m, ok := f.Value.(*menu); ok {
			if i := spelt(word, m.names); i >= 0 {
				meant = append(meant, "--"+f.Name+" "+m.names[i])
			}
		}
	})
	return meant
}

// elsewhere says which commands take what offers finds in them, or returns "".
func elsewhere(cmd *cobra.Command, offers func(*cobra.Command) []string) string {
	var owners []string
	what := ""
	for _, other := range cmd.Root().Commands() {
		if found := offers(other); len(found) > 0 && (what == "" || what == found[0]) {
			owners, what = append(owners, other.Name()), found[0]
		}
	}
	if owners == nil {
		return ""
	}
	return fmt.Sprintf("%s is for lfsrsim %s; ", what, suggest.List(owners, "and"))
}

func explainFlagError(cmd *cobra.Command, err error) error {
	hint := ""
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		hint = flagHint(cmd, unknown.GetSpecifiedName())
	} else if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		hint = valueHint(cmd, invalid.GetFlag(), invalid.GetValue())
	}
	return usageError{fmt.Errorf("%w; %ssee %s --help", err, hint, cmd.CommandPath())}
}

// flagHint tries meanings before spellings: --checker is near --check, but is not that.
func flagHint(cmd *cobra.Command, name string) string {
	meant := choicesNamed(cmd, name)
	for _, other := range guess(flagGuesses, name) {
		if cmd.Flags().Lookup(other) != nil {
			meant = append(meant, flagText(other))
		}
	}
	if meant != nil {
		return suggest.Ask(meant...)
	}
	if slices.Contains(designWords, name) && strings.Contains(cmd.Use, "DESIGN") {
		return "the design is an argument, such as prbs31, max:16, taps:5,3 or x^5+x^3+1; "
	}
	if hint := elsewhere(cmd, func(other *cobra.Command) []string {
		if other.Flags().Lookup(name) != nil {
			return []string{"--" + name}
		}
		return choicesNamed(other, name)
	}); hint != "" {
		return hint
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	for _, near := range suggest.Closest(name, names) {
		meant = append(meant, "--"+near)
	}
	return suggest.Ask(meant...)
}

// valueHint finds the flag that a refused choice belongs to.
func valueHint(cmd *cobra.Command, flag *pflag.Flag, value string) string {
	if _, ok := flag.Value.(*menu); !ok {
		return ""
	}
	if meant := choicesNamed(cmd, value); meant != nil {
		return suggest.Ask(meant...)
	}
	hint := elsewhere(cmd, func(other *cobra.Command) []string { return choicesNamed(other, value) })
	if hint == "" && flag.Name == "output" && cmd.Flags().Lookup("out") != nil {
		return "to write a file, use -o; "
	}
	return hint
}

func flagText(name string) string {
	if short, ok := map[string]string{"number": "-n", "out": "-o"}[name]; ok {
		return short
	}
	return "--" + name
}

// arguments checks the number of a command's arguments against its usage line.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		example, _, _ := strings.Cut(strings.TrimSpace(cmd.Example), "\n")
		switch {
		case len(args) < least:
			return usageError{fmt.Errorf("an argument is missing. Usage: %s, as in: %s", cmd.UseLine(), example)}
		case len(args) > most:
			return usageError{fmt.Errorf("%s is one argument too many; %sUsage: %s", number.Quote(args[most]), argumentHint(cmd, args, most), cmd.UseLine())}
		}
		return nil
	}
}

var fileExtension = regexp.MustCompile(`^\.[a-zA-Z]\w*$`)

// argumentHint says what the argument at an index, which the command has no place for, may be.
func argumentHint(cmd *cobra.Command, args []string, index int) string {
	extra, flags := args[index], cmd.Flags()
	free := func(name string) bool { return flags.Lookup(name) != nil && !flags.Changed(name) }
	isDesign := func(text string, o catalog.Options) bool {
		_, err := catalog.Parse(cmd.Context(), text, o)
		return err == nil && strings.Contains(cmd.Use, "DESIGN")
	}
	meant := choicesNamed(cmd, extra)
	value, notNumber := number.Parse(extra, 62)
	switch name, _, _ := strings.Cut(extra, "="); {
	case meant != nil:
	case flags.Lookup(name) != nil:
		meant = []string{"--" + extra}
	case extra == "true" || extra == "false":
		flags.Visit(func(f *pflag.Flag) {
			if f.NoOptDefVal != "" {
				meant = append(meant, "--"+f.Name+"="+extra)
			}
		})
	case notNumber == nil && index == 1 && slices.Contains(catalog.Names(), strings.ToLower(args[0]+extra)):
		meant = []string{args[0] + extra}
	case notNumber == nil && index > 0:
		if value.Sign() > 0 && value.BitLen() < 16 && free("width") && isDesign(args[0], catalog.Options{Width: int(value.Int64())}) {
			meant = []string{"--width " + value.String()}
		}
		if free("number") && flags.Lookup("lang") == nil { // where there is a language, -n only sizes a bench
			meant = append(meant, "-n "+value.String())
		}
	case free("out") && (fileExtension.MatchString(filepath.Ext(extra)) || strings.Contains(extra, "/")):
		meant = []string{"-o " + shell.Quote(extra)}
	case index == 1 && isDesign(args[0], catalog.Options{}) && isDesign(extra, catalog.Options{}):
		return "give one design at a time. "
	}
	if meant == nil {
		return "put quotes around anything with spaces, and a flag's name before its value. "
	}
	return suggest.Ask(meant...)
}
