package verify

import (
	"context"

	"github.com/lfsrsim/lfsrsim/hdlgen"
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
