package catalog

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/software"
)

// ForeignState returns the [Options.State] for a design's state as another program prints it. R
// and Java have no unsigned integers, so they show a word with its top bit set as negative.
// R's .Random.seed also starts with a code for the generator.
func ForeignState(ctx context.Context, design string, words []*big.Int) ([]*big.Int, error) {
	negative := slices.IndexFunc(words, func(x *big.Int) bool { return x.Sign() < 0 })
	if negative < 0 && len(words) < 2 {
		return words, nil
	}
	d, err := Parse(ctx, design, Options{})
	switch {
	case err != nil && negative < 0:
		return words, nil // the design may need its state, and Parse will judge the two together
	case err != nil:
		return nil, err
	}
	if words, err = withoutRHeader(d.name, words); err != nil || negative < 0 {
		return words, err
	}
	size := 0
	if _, ok := d.Family(); ok {
		size = wordSize(d.Generator())
	}
	if size != 32 && size != 64 {
		return nil, fmt.Errorf("the state of %s cannot be negative, as it is not made of 32-bit or 64-bit words; give 0 or more", abbreviate(d.name))
	}
	unsigned := slices.Clone(words)
	for i, w := range words {
		if w.Sign() >= 0 {
			continue
		}
		if unsigned[i] = new(big.Int).Add(w, new(big.Int).Lsh(bigOne, uint(size))); unsigned[i].Sign() < 0 || unsigned[i].BitLen() != size {
			return nil, fmt.Errorf("state word %s is below -2^%d, the least that %d bits hold", abbreviate(w.String()), size-1, size)
		}
	}
	return unsigned, nil
}

// wordSize returns the bits that a generator's state words fill as it runs.
func wordSize(g software.Generator) int {
	var used uint64
	word := make([]uint64, g.Range().Limbs())
	for range 64 {
		g.Fill(word)
		used |= slices.Max(g.State())
	}
	return bits.Len64(used)
}

// withoutRHeader drops what .Random.seed has before the state: a code whose last two digits
// name the generator, and for the Twister its place in the block.
func withoutRHeader(design string, words []*big.Int) ([]*big.Int, error) {
	code := new(big.Int).Mod(words[0], big.NewInt(100)).Int64()
	switch {
	case words[0].Sign() < 0 || words[0].BitLen() > 14:
	case design == "mrg32k3a" && len(words) == 1+6 && code == 7:
		return words[1:], nil
	case design == "mt19937" && len(words) == 2+624 && code == 3:
		if words[1].Cmp(big.NewInt(624)) != 0 {
			return nil, fmt.Errorf("this .Random.seed is at word %s of its block of 624; give the one from just after set.seed", abbreviate(words[1].String()))
		}
		return words[2:], nil
	}
	return words, nil
}
