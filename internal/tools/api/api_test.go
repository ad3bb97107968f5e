package main

import (
	_ "embed"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"
)

//go:embed testdata/released.txt
var released string

var standardLibrary = importer.Default()

func typeCheck(t *testing.T, description string) *types.Package {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "api.go", description, 0)
	require.NoError(t, err)
	p, err := (&types.Config{Importer: standardLibrary, IgnoreFuncBodies: true}).Check("api", files, []*ast.File{file}, nil)
	require.NoError(t, err)
	return p
}

// breaks returns the changes that could stop a user's program compiling, one a line.
func breaks(t *testing.T, old, next string) string {
	var lines []string
	for _, change := range apidiff.Changes(typeCheck(t, old), typeCheck(t, next)).Changes {
		if !change.Compatible {
			lines = append(lines, change.Message)
		}
	}
	return strings.Join(lines, "\n")
}

func TestReleasedAPIStillWorks(t *testing.T) {
	// go test reuses a result unless a folder that this process has read has changed.
	require.NoError(t, filepath.WalkDir("../../..", func(_ string, entry fs.DirEntry, _ error) error {
		if entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return nil
	}))
	today, err := describe("../../..")
	require.NoError(t, err)
	require.Empty(t, breaks(t, released, today))
	require.NotRegexp(t, `\.go\b|[ "]/\w`, released, "it must hold no path")

	// Had a type that is now an alias been released with more, the loss must show.
	for _, moved := range []string{"Circuit_Netlist", "Circuit_Builder", "Software_Range", "Software_Extractor", "Testbench_Synthesis", "Testbench_SynthOptions"} {
		require.Contains(t, today, "type "+moved+" = ")
		head := "type " + moved + " struct {"
		got := breaks(t, strings.Replace(released, head, head+"\nLostField int", 1)+"func ("+moved+") LostMethod()", today)
		assert.Contains(t, got, moved+".LostField: removed")
		assert.Contains(t, got, moved+".LostMethod: removed")
	}
}

const box = `
type base struct{ Depth int }
func (base) Open() {}
type Lid struct{ Tight bool }
type Box struct { base; Size int; Top *Lid; hidden int }
func (Box) Weigh(scale int) int { return 0 }
type Shaker interface{ Shake() }
type Pair[T any] struct{ First T }
const Third = 1.0 / 3
`

func describeModule(t *testing.T, public, internal string) string {
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module m\ngo 1.26", "p/p.go": "package p\n" + public, "internal/q/q.go": "package q\n" + internal} {
		path := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	}
	text, err := describe(dir)
	require.NoError(t, err)
	return text
}

func TestBreaksBehindAnAliasAreFound(t *testing.T) {
	const aliases = `import "m/internal/q"
type (Box = q.Box; Lid = q.Lid; Shaker = q.Shaker)
type Pair[T any] struct{ First T }
const Third = q.Third`
	old := describeModule(t, box, "")
	for _, c := range []struct{ from, to, want string }{
		{"hidden int", "secret, Added int", ""},
		{"Size int", "size int", "Size: removed"},
		{"Size int", "Size uint", "Size: changed from int to uint"},
		{"Depth", "Height", "Depth: removed"},
		{"Open", "Close", "Open: removed"},
		{"Tight bool", "Tight int", "Tight: changed"},
		{"Top *Lid", "Top *base", "Top: changed"},
		{"scale int", "scale, tare int", "Weigh: changed"},
		{"(Box) Weigh", "(*Box) Weigh", "Weigh: removed"},
		{"hidden int", "hidden []int", "old is comparable, new is not"},
		{"Shake()", "Shake(); Stir()", "Stir: added"},
		{"Shake()", "Shake(); stir()", "added unexported method"},
		{"1.0 / 3", "1.0 / 4", "value changed"},
	} {
		got := breaks(t, old, describeModule(t, aliases, strings.Replace(box, c.from, c.to, 1)))
		assert.Contains(t, got, c.want)
		assert.Equal(t, c.want == "", got == "", got)
	}
}
