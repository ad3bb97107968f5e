package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A flag that we suggest must be one that the command which prints it takes, or else the text must
// name a command that does. That is held in three places: in every string of the source, in every
// command's help, and in all that the scripts' commands print.

// flagsOf gives the flags of each command, as they are typed.
var flagsOf = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for _, cmd := range newRoot(&console{}).Commands() {
		all[cmd.Name()] = []string{"--help", "--version"}
		cmd.Flags().VisitAll(func(f *pflag.Flag) { all[cmd.Name()] = append(all[cmd.Name()], "--"+f.Name, "-"+f.Shorthand) })
	}
	return all
})

var (
	flagMention    = regexp.MustCompile(`(?:^|[\s(])(--[a-z][a-z-]*[a-z]|-[now]\b)`)
	optionMention  = regexp.MustCompile(`\{([a-z][a-z-]*)\}`)
	commandMention = regexp.MustCompile(`lfsrsim ([a-z]+)( -)?`)
	beforeFlag     = regexp.MustCompile(`\b([a-z]+) --`)
)

func anyTakes(flag string) bool {
	for _, flags := range flagsOf() {
		if slices.Contains(flags, flag) {
			return true
		}
	}
	return false
}

// untaken returns the flags in a text that are not for a command that it names, nor for every
// one of those that print it.
func untaken(text string, printers ...string) (flags []string) {
	for _, m := range flagMention.FindAllStringSubmatch(text, -1) {
		lacks := func(command string) bool { return !slices.Contains(flagsOf()[command], m[1]) }
		mentions := append(commandMention.FindAllStringSubmatch(text, -1), beforeFlag.FindAllStringSubmatch(text, -1)...)
		named := slices.ContainsFunc(mentions, func(c []string) bool { return !lacks(c[1]) })
		if !named && (slices.ContainsFunc(printers, lacks) || !anyTakes(m[1])) {
			flags = append(flags, m[1])
		}
	}
	return flags
}

// foreignFlags is untaken for what a command printed, which may quote its user or another tool.
func foreignFlags(args []string, output string) (flags []string) {
	if len(args) == 0 || flagsOf()[args[0]] == nil {
		return nil
	}
	for _, flag := range untaken(output, args[0]) {
		if anyTakes(flag) && !slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, flag) }) {
			flags = append(flags, flag)
		}
	}
	return flags
}

// printers gives the commands that show a file's text, by the longest path that matches. A file of
// cmd/lfsrsim that is named after a command belongs to that one. Text from anywhere else may
// reach any command that takes a design.
var printers = []struct{ path, commands string }{
	{"catalog/crc.go", "hdl"},
	{"catalog/", "info hdl"},
	{"catalog/registerinfo.go", "info"},
	{"catalog/seed.go", "info"},
	{"circuit/", "hdl"}, // a header, which gives its command
	{"cmd/lfsrsim/internal/calculator/", "poly"},
	{"cmd/lfsrsim/internal/engine/", "gen test"},
	{"cmd/lfsrsim/internal/locate/", "locate"},
	{"cmd/lfsrsim/internal/wordfmt/", "gen"},
	{"internal/view/inspect/", "trace"},
	{"internal/view/stepper/", "step"},
	{"verify/audit/", "audit"},
	{"verify/battery/explain.go", "test verify"},
	{"verify/battery/", "test"},
	{"verify/capture/", "test identify compare"},
	{"verify/diagnose/compare.go", "compare"},
	{"verify/diagnose/", "identify"},
	{"verify/diagnose/identify.go", "gen"}, // its answer is a design, for other commands
	{"verify/", "verify"},
}

func printersOf(path string) []string {
	best := ""
	var commands []string
	for _, p := range printers {
		if strings.HasPrefix(path, p.path) && len(p.path) > len(best) {
			best, commands = p.path, strings.Fields(p.commands)
		}
	}
	if dir, name := filepath.Split(strings.TrimSuffix(path, ".go")); dir == "cmd/lfsrsim/" {
		if flagsOf()[name] != nil {
			return []string{name}
		}
		return nil // shared by some commands, which the scripts check
	}
	if commands != nil {
		return commands
	}
	for name, flags := range flagsOf() {
		if slices.Contains(flags, "--xnor") {
			commands = append(commands, name)
		}
	}
	return commands
}

// badAdvice returns the faults in the sentences of a Go file. Its source is nil, or else a string.
func badAdvice(t *testing.T, path string, source any) (faults []string) {
	file, err := parser.ParseFile(token.NewFileSet(), filepath.Join("../..", path), source, 0)
	require.NoError(t, err)
	for node := range ast.Preorder(file) {
		if call, ok := node.(*ast.CallExpr); ok && len(call.Args) > 0 && types.ExprString(call.Fun) == "setting.Errorf" {
			for _, m := range optionMention.FindAllStringSubmatch(types.ExprString(call.Args[0]), -1) {
				if !anyTakes("--" + m[1]) { // adviceFor names the command, if there is one
					faults = append(faults, m[0])
				}
			}
		}
		literal, ok := node.(*ast.BasicLit)
		if !ok || literal.Kind != token.STRING {
			continue
		}
		text, _ := strconv.Unquote(literal.Value)
		if len(strings.Fields(text)) < 3 { // an argument for another tool
			continue
		}
		for _, flag := range untaken(text, printersOf(path)...) {
			faults = append(faults, flag+" in "+literal.Value)
		}
		for _, m := range commandMention.FindAllStringSubmatch(text, -1) {
			if m[2] != "" && flagsOf()[m[1]] == nil {
				faults = append(faults, m[0]+" in "+literal.Value)
			}
		}
	}
	return faults
}

func TestSourceSuggestsOnlyFlagsThatWork(t *testing.T) {
	for source, faults := range map[string]int{
		`"use --seed random, or --skip 2^40"`: 1, `"try lfsrsim test --skip 9"`: 0, `"give it --sed 1"`: 1,
		`"try lfsrsim tset -n 1"`: 1, `setting.Errorf("drop {widht}")`: 1,
	} {
		require.Len(t, badAdvice(t, "verify/battery/explain.go", "package p; var _ = "+source), faults, source)
	}
	require.NoError(t, fs.WalkDir(os.DirFS("../.."), ".", func(path string, _ fs.DirEntry, err error) error {
		switch {
		case path == "internal/tools" || path == "internal/testing":
			return fs.SkipDir
		case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
			assert.Empty(t, badAdvice(t, path, nil), "%s is shown by %v; name the command, as in lfsrsim gen --skip", path, printersOf(path))
		}
		return err
	}))
}

func TestHelpSuggestsOnlyFlagsThatWork(t *testing.T) {
	for _, cmd := range newRoot(&console{}).Commands() {
		texts := strings.Split(cmd.Long, "\n\n")
		cmd.Flags().VisitAll(func(f *pflag.Flag) { texts = append(texts, f.Usage) })
		for _, text := range texts {
			assert.Empty(t, untaken(strings.Join(strings.Fields(text), " "), cmd.Name()), "%s: %s", cmd.Name(), text)
		}
	}
}

func TestErrorsAreWordedForTheirCommand(t *testing.T) {
	gen, _, err := newRoot(&console{}).Find([]string{"gen"})
	require.NoError(t, err)
	for want, err := range map[string]error{
		"drop --width, or give lfsrsim hdl --role":  setting.Errorf("drop {width}, or give {role}"),
		"check it with lfsrsim verify --hdl":        setting.Errorf("check it with lfsrsim verify {hdl}"),
		"x: it takes --seed, -n":                    fmt.Errorf("x: %w", setting.Errorf("it takes %s", setting.Names{"seed", "role", "number"})),
		"a file named --role is left as it's named": setting.Errorf("a file named %s is left as it's named", "--role"),
	} {
		assert.Equal(t, want, adviceFor(gen, err))
	}
	require.Equal(t, []string{"--skip"}, foreignFlags([]string{"verify", "prbs31"}, "use --seed random, or --skip 2^40"))
}
