package software_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/stretchr/testify/require"
)

func BenchmarkJump(b *testing.B) {
	for _, name := range []string{"taus88", "lfsr258", "xorshift64", "gps-ca:prn=7", "mt19937", "lfg:j=24,k=55,op=xor,m=2^64"} {
		for _, power := range []uint{64, 4096} {
			b.Run(fmt.Sprint(name, "/2^", power), func(b *testing.B) {
				d, err := catalog.Parse(b.Context(), name, catalog.Options{})
				require.NoError(b, err)
				g, n := d.Generator(), new(big.Int).Lsh(big.NewInt(1), power)
				for b.Loop() {
					require.NoError(b, g.Jump(b.Context(), n))
				}
			})
		}
	}
}
