package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A layer is a folder, and the other layers that its packages may reach, however indirectly. A
// package is in the first layer that holds it.
var layers = []struct{ folder, reaches string }{
	{"gf2", ""},
	{"internal/view", "gf2 internal software circuit/netlist circuit sim hdlgen testbench catalog verify"},
	{"internal/tools", "gf2 internal software circuit/netlist circuit sim hdlgen testbench catalog verify internal/testing"},
	{"internal/testing", "gf2 internal circuit/netlist circuit"},
	{"internal", "gf2"},
	{"software", "gf2 internal"},
	{"circuit/netlist", ""},
	{"circuit", "gf2 internal circuit/netlist"},
	{"sim", "gf2 internal circuit/netlist"},
	{"hdlgen", "gf2 internal circuit/netlist"},
	{"testbench", "gf2 internal circuit/netlist hdlgen"},
	{"catalog", "gf2 internal software circuit/netlist circuit"},
	{"verify", "gf2 internal software circuit/netlist circuit sim hdlgen testbench catalog"},
	{"examples", "gf2 internal software circuit/netlist circuit sim hdlgen"},
	{"cmd", "gf2 internal software circuit/netlist circuit sim hdlgen testbench catalog verify internal/view"},
}

func layerOf(path string) (folder string, reaches []string) {
	for _, l := range layers {
		if strings.HasPrefix(path+"/", l.folder+"/") {
			return l.folder, strings.Fields(l.reaches)
		}
	}
	return "", nil
}

// dependencies returns, for each of our packages, all of ours that it reaches.
func dependencies(t *testing.T) map[string][]string {
	all := map[string][]string{}
	for line := range strings.Lines(testtools.Run(t, "../..", "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")) {
		var paths []string
		for path := range strings.FieldsSeq(line) {
			if path, ours := strings.CutPrefix(path, "github.com/lfsrsim/lfsrsim/"); ours {
				paths = append(paths, path)
			}
		}
		if paths != nil {
			all[paths[0]] = paths[1:]
		}
	}
	return all
}

func crossings(all map[string][]string) (wrong []string) {
	for _, path := range slices.Sorted(maps.Keys(all)) {
		own, reaches := layerOf(path)
		if own == "" {
			wrong = append(wrong, path+" is in no layer")
		}
		for _, dependency := range all[path] {
			if layer, _ := layerOf(dependency); layer != own && !slices.Contains(reaches, layer) {
				wrong = append(wrong, path+" depends on "+dependency)
			}
		}
	}
	return wrong
}

func TestImportsRunOneWay(t *testing.T) {
	all := dependencies(t)
	require.Contains(t, all["sim"], "circuit/netlist")
	require.Empty(t, crossings(all))
	all["internal/limbs"] = []string{"software"}
	require.Equal(t, []string{"internal/limbs depends on software"}, crossings(all))
}

// The cross-check means something only while the model and the circuit share no stepping code.
// These hold arithmetic on polynomials and words, limits, and the wording of errors.
func TestModelAndCircuitShareOnlyArithmetic(t *testing.T) {
	all := dependencies(t)
	shared := slices.DeleteFunc(all["circuit"], func(path string) bool { return !slices.Contains(all["software"], path) })
	require.Subset(t, []string{"gf2", "internal/limbs", "internal/limit", "internal/setting"}, shared)
	require.Contains(t, shared, "gf2")
}

var (
	flagInText  = regexp.MustCompile(`(^"|[ (])(--[a-z%]|-n\b)`)
	makesErrors = regexp.MustCompile(`^(New|Errorf|errorf|cannotProve)$`)
)

// flagsInErrors returns the messages of a Go file's errors that name a flag.
func flagsInErrors(t *testing.T, path string, source *string) (messages []string) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	if source != nil {
		file, err = parser.ParseFile(token.NewFileSet(), path, *source, 0)
	}
	require.NoError(t, err)
	for node := range ast.Preorder(file) {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		name, _ := call.Fun.(*ast.Ident)
		if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
			name = selector.Sel
		}
		if name == nil || !makesErrors.MatchString(name.Name) {
			continue
		}
		for node := range ast.Preorder(call) {
			if text, ok := node.(*ast.BasicLit); ok && flagInText.MatchString(text.Value) {
				messages = append(messages, text.Value)
			}
		}
	}
	return messages
}

func TestLibraryErrorsNameNoFlag(t *testing.T) {
	require.Len(t, flagsInErrors(t, "", new(`package p; var a, b = errors.New("drop --width"), setting.Errorf("drop {width}")`)), 1)
	for path := range dependencies(t) {
		if layer, _ := layerOf(path); layer == "cmd" || strings.HasPrefix(layer, "internal/") {
			continue
		}
		files, err := filepath.Glob(filepath.Join("../..", path, "*.go"))
		require.NoError(t, err)
		for _, file := range files {
			if !strings.HasSuffix(file, "_test.go") {
				assert.Empty(t, flagsInErrors(t, file, nil), "%s: write the option in braces, with setting.Errorf", file)
			}
		}
	}
}
