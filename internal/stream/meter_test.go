package stream

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// thirds has numbers that cannot be worked out from its words.
type thirds struct{}

func (thirds) Range() Range      { return BitRange(8) }
func (thirds) Fill(dst []uint64) { clear(dst) }
func (thirds) FillFloats(_ []uint64, u []float64) {
	for i := range u {
		u[i] = 1.0 / 3
	}
}

func TestAMeterKeepsAGeneratorsOwnNumbersAndWarnsOnce(t *testing.T) {
	warnings := 0
	s := Metered(FromGenerator(thirds{}), 4, func() { warnings++ })
	words, u := make([]uint64, 2), make([]float64, 2)
	_, err := s.Read(words)
	require.NoError(t, err)
	for _, want := range []int{0, 1, 1} {
		_, err = ReadFloats(s, words, u)
		require.NoError(t, err)
		require.Equal(t, []float64{1.0 / 3, 1.0 / 3}, u)
		require.Equal(t, want, warnings)
	}
}
