package verify

import (
	"context"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// FolderOptions say what [Core.Export] writes, and where.
type FolderOptions struct {
	Dir       string
	Force     bool  // replaces files that lfsrsim did not generate
	Words     int64 // in the bench; 0 for the default
	Languages []hdlgen.Language
}

// Export writes the core in each language to a [testbench.Folder], with a bench, its vectors, a
// Makefile and a FuseSoC file. It returns their names, and a warning for each file that it had
// to keep as NAME.orig.
func (c *Core) Export(ctx context.Context, o FolderOptions) (names, warnings []string, err error) {
	f, err := c.folder(o)
	if err != nil {
		return nil, nil, err
	}
	return f.Write(ctx, o.Languages...)
}

// Stale writes nothing, and says how the HDL in a folder differs from what [Core.Export] gives.
func (c *Core) Stale(o FolderOptions) (differences []string, err error) {
	f, err := c.folder(o)
	if err != nil {
		return nil, err
	}
	return f.Stale(o.Languages...)
}

// WriteFolder is [Core.Export] without the warnings.
func (c *Core) WriteFolder(ctx context.Context, dir string, force bool, words int64, languages ...hdlgen.Language) ([]string, error) {
	names, _, err := c.Export(ctx, FolderOptions{dir, force, words, languages})
	return names, err
}

func (c *Core) folder(o FolderOptions) (testbench.Folder, error) {
	b, err := c.exportedBench(o.Words)
	return testbench.Folder{Dir: o.Dir, Force: o.Force, Design: c.design.Name(), Bench: b, Core: c.HDL, Instance: c.instance}, err
}

// keep writes what is simulated to the folder.
func (s *session) keep(ctx context.Context) (names, warnings []string, err error) {
	if s.Wiring == nil {
		return s.Export(ctx, FolderOptions{s.Dir, s.Force, s.bench.words, []hdlgen.Language{s.verilog(), hdlgen.VHDL}})
	}
	f := testbench.Folder{Dir: s.Dir, Force: s.Force, Design: s.design.Name(), Bench: &s.bench.Bench}
	return f.WriteBench(ctx, s.Wiring.Module.Language)
}
