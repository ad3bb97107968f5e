package verify

import (
	"context"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// WriteFolder writes the core in each language to dir, with a bench over this many words (0 for
// the default), its vectors, a Makefile and a FuseSoC file. It returns their names. A file
// that lfsrsim did not generate is replaced only with force.
func (c *Core) WriteFolder(ctx context.Context, dir string, force bool, words int64, languages ...hdlgen.Language) ([]string, error) {
	var sources []testbench.Source
	for _, language := range languages {
		text, err := c.HDL(language)
		if err != nil {
			return nil, err
		}
		sources = append(sources, testbench.Source{Language: language, Text: text})
	}
	b, err := c.exportedBench(words)
	if err != nil {
		return nil, err
	}
	return b.WriteFolder(ctx, dir, force, sources...)
}

// keep writes what is simulated to the folder.
func (s *session) keep(ctx context.Context) (names, warnings []string, err error) {
	if s.Wiring == nil {
		names, err = s.WriteFolder(ctx, s.Dir, s.Force, s.script.words, s.verilog(), hdlgen.VHDL)
		return names, nil, err
	}
	b, language := &s.script.bench, s.Wiring.Module.Language
	text, err := b.Source(language)
	if err != nil {
		return nil, nil, err
	}
	return []string{b.SourceName(language), b.VectorsName()}, nil, outfile.Write(ctx, s.Dir, s.Force,
		outfile.Bytes(b.SourceName(language), text), outfile.File{Name: b.VectorsName(), Write: b.WriteVectors})
}
