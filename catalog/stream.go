package catalog

import (
	"context"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// Advanced returns the design as it is some words later. Its core starts from there too.
func (d *Design) Advanced(ctx context.Context, words *big.Int) (*Design, error) {
	m, err := d.model.advanced(ctx, words)
	if err != nil {
		return nil, err
	}
	later := *d
	later.model = m
	return &later, nil
}

// streams returns the base-2 logarithm of the words between streams, and how many fit in the
// period without sharing a step. The period must be known.
func (info *Info) streams() (spacing int, count *big.Int) {
	words := new(big.Int).Div(info.Period.Int, big.NewInt(int64(info.step)))
	if spacing = info.spacing; spacing == 0 {
		rounded := new(big.Int).Add(words, new(big.Int).Rsh(words, 1)).BitLen() - 1
		spacing = max(0, rounded) / 2
	}
	return spacing, words.Rsh(words, uint(spacing))
}

func (d *Design) stream(ctx context.Context, k *big.Int) (*Design, error) {
	info, err := d.Info(ctx, InfoOptions{Brief: true})
	if err != nil {
		return nil, err
	}
	if info.Period.Int == nil {
		return nil, setting.Errorf("the period of %s is unknown, so its streams might overlap; use {seed} instead of {stream}", abbreviate(d.name))
	}
	spacing, count := info.streams()
	if k.Sign() > 0 && k.Cmp(count) >= 0 {
		return nil, setting.Errorf("that {stream} would wrap around the period: streams are 2^%d words apart, so it must be below %s", spacing, number.Describe(count))
	}
	return d.Advanced(ctx, new(big.Int).Lsh(k, uint(spacing)))
}
