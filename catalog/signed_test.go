package catalog_test

import (
	"math/big"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/stretchr/testify/require"
)

// R's set.seed fills .Random.seed from x = 69069 x + 1, after 50 steps and one more for the position.
func TestTwisterStateFromR(t *testing.T) {
	seed, x := []*big.Int{big.NewInt(10403), big.NewInt(624)}, int32(123)
	for i := range 51 + 624 {
		if x = 69069*x + 1; i >= 51 {
			seed = append(seed, big.NewInt(int64(x)))
		}
	}
	require.EqualValues(t, -983674937, seed[2].Int64())
	state, err := catalog.ForeignState(t.Context(), "mt19937", seed)
	require.NoError(t, err)
	d, err := catalog.Parse(t.Context(), "mt19937", catalog.Options{State: state})
	require.NoError(t, err)
	words := make([]uint64, 3)
	d.Generator().Fill(words)
	for i, want := range []float64{0.2875775, 0.7883051, 0.4089769} { // set.seed(123); runif(3)
		require.InDelta(t, want, float64(words[i])/(1<<32), 5e-8)
	}
	seed[1].SetInt64(3)
	_, err = catalog.ForeignState(t.Context(), "mt19937", seed)
	require.ErrorContains(t, err, "at word 3")
}
