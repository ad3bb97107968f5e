package main

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/stream"
)

func (f *designFlags) addStreamFlags() {
	countFlag(f.cmd, &f.Streams, "streams", "", 1, "cut the sequence into N streams, at a published or checked spacing")
	bigFlag(f.cmd, &f.Stream, "stream", limit.JumpBits, "start at stream N, from 0; give --streams too")
	f.cmd.Flags().Var(&parsed{"WORDS", "", f.setSpacing}, "spacing", `put --streams this far apart, or "legacy" for the spacing of --stream alone`)
}

func (f *designFlags) setSpacing(text string) (err error) {
	if f.Spacing, f.LegacySpacing = nil, strings.EqualFold(text, string(catalog.SpacingLegacy)); f.LegacySpacing {
		return nil
	}
	if f.Spacing, err = number.Parse(text, limit.JumpBits); err != nil {
		return fmt.Errorf("%w; or give %s", err, catalog.SpacingLegacy)
	}
	return nil
}

// withinStream returns a source that warns once if it is read past the end of the design's stream.
// Values may take several words each, so their count can only show beforehand that it will be.
func (c *console) withinStream(source stream.Source, d *catalog.Design, skip *big.Int, count int64) stream.Source {
	s := d.StreamsInfo()
	if s == nil {
		return source
	}
	warn := func() {
		c.warn(fmt.Sprintf("this reads past the end of stream %v, which holds %v words; lower -n, --skip or --streams", s.Stream, s.Words))
	}
	switch left := new(big.Int).Sub(s.Words.Int, skip); {
	case left.Cmp(big.NewInt(max(count, 0))) < 0:
		warn()
	case left.IsInt64():
		return stream.Metered(source, left.Int64(), warn)
	}
	return source
}
