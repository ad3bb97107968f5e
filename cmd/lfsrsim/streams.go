package main

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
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

// warnPastStream warns if count words after the first skip are more than the design's stream holds.
func (c *console) warnPastStream(d *catalog.Design, skip *big.Int, count int64) {
	s := d.StreamsInfo()
	if s != nil && new(big.Int).Add(skip, big.NewInt(max(count, 0))).Cmp(s.Words.Int) > 0 {
		c.warn(fmt.Sprintf("this reads past the end of stream %v, which holds %v words; lower -n, --skip or --streams", s.Stream, s.Words))
	}
}
