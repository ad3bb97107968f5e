package number

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLiterals(t *testing.T) {
	for _, text := range []string{
		"16'hACE1", "'hace1", "16'sHAC_E1", "16 'h ACE1", "32'd44257", "16'o126341", "16'b1010_1100_1110_0001",
		`x"ACE1"`, `16X"ACE1"`, `16ux"ACE1"`, `b"1010110011100001"`, `o"126341"`, `d"44257"`, "16#ACE1#", "8#126341#", "2#1010110011100001#",
		"xACE1", "16hACE1", "0o126341", "0xACE1u", "44257ULL", "44257L",
	} {
		x, err := Parse(text, 64)
		require.NoError(t, err, text)
		require.EqualValues(t, 44257, x.Int64(), text)
	}
	for text, want := range map[string]string{
		"8'h1FF": "needs 9 bits", `4x"1F"`: "needs 5 bits", "4'b10x1": "unknown", "8'hzz": "unknown", "4'b12": "base 2", `x"-1"`: "unknown",
		"17#1#": "base 17", "0#1#": "base 0", "80'h1_0000_0000_0000_0001": "limit", "-8'd1": "negative", "'1": "not a whole",
		// Without its quotes, each of these could be more than one number.
		"b101": "write 0xB101", "8d12": "write 0x8D12", "4x8": "not a whole", "010u": "not a whole",
	} {
		_, err := Parse(text, 64)
		require.ErrorContains(t, err, want, text)
	}
}

func TestParseSigned(t *testing.T) {
	for _, text := range []string{"1,-2,3", " 1, -2, 3", "c(1L, -2L,\n 3L)", "[1]  1 -2\n[3] 3", "4'h1,-2,0x3"} {
		xs, err := ParseSigned(text, 64)
		require.NoError(t, err, text)
		require.Equal(t, "[1 -2 3]", fmt.Sprint(xs))
	}
	for _, text := range []string{"", "1,,2", "--1", "1 - 2"} {
		_, err := ParseSigned(text, 64)
		require.Error(t, err, text)
	}
}
