package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/stretchr/testify/require"
)

// The cross-check means something only while the model and the circuit share no code, so each
// layer may reach only these others, even by way of an internal package.
func TestImportRules(t *testing.T) {
	const module = "github.com/lfsrsim/lfsrsim/"
	allowed := map[string][]string{
		"gf2":       {},
		"software":  {"gf2", "internal"},
		"circuit":   {"gf2", "internal"},
		"sim":       {"circuit", "gf2", "internal"},
		"hdlgen":    {"circuit", "gf2", "internal"},
		"testbench": {"hdlgen", "circuit", "gf2", "internal"},
		"catalog":   {"software", "circuit", "gf2", "internal"},
	}
	args := []string{"list", "-f", `{{.ImportPath}} {{join .Deps " "}}`}
	for layer := range allowed {
		args = append(args, module+layer+"/...")
	}
	seen := map[string]bool{}
	for line := range strings.Lines(testtools.Run(t, ".", "go", args...)) {
		var layers []string
		for path := range strings.FieldsSeq(line) {
			if path, ours := strings.CutPrefix(path, module); ours {
				layer, _, _ := strings.Cut(path, "/")
				layers = append(layers, layer)
			}
		}
		for _, layer := range layers {
			seen[layers[0]] = true
			require.True(t, layer == layers[0] || slices.Contains(allowed[layers[0]], layer), "%s depends on %s", layers[0], layer)
		}
	}
	require.Len(t, seen, len(allowed))
}
