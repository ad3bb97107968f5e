package catalog_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func warnings(t *testing.T, d *catalog.Design) string {
	t.Helper()
	all, err := d.Warnings(t.Context())
	require.NoError(t, err)
	return strings.Join(all, "\n")
}

// The spacings are a promise. These are from testdata/spacing.py, which follows docs/streams.md
// with plain integers. Those whose candidate is not 0 also pin the checks that reject the earlier.
func TestSpacingsAreFrozen(t *testing.T) {
	for _, c := range []struct {
		design         string
		width, streams int
		spacing        string
		passes         bool
	}{
		{"prbs31", 32, 2, "25470998", true},
		{"prbs31", 32, 32, "1878038", true},
		{"prbs31", 32, 400, "129633", true}, // candidate 6
		{"prbs23", 0, 64, "127715", true},   // 61
		{"prbs15", 0, 4, "7348", true},      // 1
		{"prbs15", 0, 40, "708", false},     // 2
		{"tausworthe", 0, 8, "30544031687395562057120393238", true},
		{"gfsr:w=32,n=250,m=103", 0, 8, "336086572903468865053011860075435416056", true},
		{"taus88", 0, 2, "136566904872412391107241140", true}, // 1
		{"taus88", 0, 16, "18857432333400219228790833", true}, // 3
		{"lfsr113", 0, 64, "152215607388047487271797447839831", true},
		{"lfsr258", 0, 32, "306289147726158820630706720045963256331", true}, // 1
		{"lcg64", 0, 2, "8425370106732511997", true},
		{"lcg64", 0, 32, "534170373437650075", true}, // 6
		{"minstd", 0, 300, "6868173", true},          // 1
		{"lcg:a=17364,m=65521", 0, 3, "21495", false},
	} {
		o := catalog.Options{Width: c.width, Streams: c.streams, Stream: big.NewInt(int64(c.streams - 1))}
		d := parse(t, c.design, o)
		require.Equal(t, c.spacing, d.StreamsInfo().Words.String(), c)
		require.Equal(t, c.passes, len(d.StreamsInfo().Checked) > 0, c)

		jump, _ := new(big.Int).SetString(c.spacing, 10)
		plain, err := parse(t, c.design, catalog.Options{Width: c.width}).Advanced(t.Context(), jump.Mul(jump, o.Stream))
		require.NoError(t, err)
		require.Equal(t, words(plain, 70), words(d, 70), c)
	}
}

func TestPublishedSpacingTakesAnyCount(t *testing.T) {
	d := parse(t, "mrg32k3a", catalog.Options{Streams: 1e9, Stream: big.NewInt(1)})
	// The second stream of RngStreams, as a power of the step matrix in PARI.
	require.Equal(t, []uint64{3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818}, d.Generator().State())
	require.Equal(t, catalog.SpacingPublished, d.StreamsInfo().Spacing)
	require.Empty(t, warnings(t, d))
}

func TestStreamsDoNotShareABit(t *testing.T) {
	for n := 1; n <= 51; n += 5 {
		d, seen := parse(t, "prbs11", catalog.Options{Width: 11, Streams: n}), map[uint64]bool{}
		for stream, err := range d.Streams(t.Context()) {
			require.NoError(t, err)
			// Each word is the whole state, so each bit has its own window of 11.
			all := words(stream, int(d.StreamsInfo().Words.Int64())+1)
			for i := range 11 * (len(all) - 1) {
				window := (all[i/11]<<11 | all[i/11+1]) >> (11 - i%11) & 0x7FF
				require.False(t, seen[window], "%d streams", n)
				seen[window] = true
			}
		}
		require.Greater(t, len(seen), 2047/2)
	}
}

func TestStreamsFollowAnAdvancedDesign(t *testing.T) {
	later, err := parse(t, "taus88", catalog.Options{Streams: 3, Stream: big.NewInt(1)}).Advanced(t.Context(), big.NewInt(5))
	require.NoError(t, err)
	k := int64(0)
	for stream, err := range later.Streams(t.Context()) {
		require.NoError(t, err)
		require.Equal(t, words(parse(t, "taus88", catalog.Options{Streams: 3, Stream: big.NewInt(k)}), 9)[5:], words(stream, 4))
		k++
	}
	require.EqualValues(t, 3, k)
}

func TestStreamAloneWarnsWhereItIsUnsound(t *testing.T) {
	for design, want := range map[string]string{
		"prbs31":                           "streams 0, 3 and 31 XOR to a constant",
		"taps:607,273":                     "streams 0, 334 and 607 XOR to a constant",
		"ran3":                             "streams 0, 31 and 55 XOR to a constant in their low bit",
		"lcg64":                            "streams 0 and 1 share their low 32 bits",
		"taus88":                           "period 2147483647 (2^31 - 1) moves only 8192 (2^13) words",
		"lfsr258":                          "moves only 8 words",
		"xorshift32":                       "only 65536 (2^16) words apart",
		"minstd":                           "only 32768 (2^15) words apart",
		"middle-square:d=4":                "nothing shows that they are unrelated",
		"mrg32k3a":                         "",
		"mrg32k5a":                         "",
		"tgfsr:w=32,n=25,m=7,a=0x8ebfd028": "",
	} {
		got := warnings(t, parse(t, design, catalog.Options{Stream: big.NewInt(1)}))
		assert.Contains(t, got, want, design)
		assert.Equal(t, want == "", got == "", design)
	}
}

func TestPlantedRelationsAreFound(t *testing.T) {
	for _, c := range []struct {
		design  string
		streams int
		spacing int64
		want    string
	}{
		// Half the period, which negates every word.
		{"minstd", 2, 1<<30 - 1, "s0[n] + s1[n] is constant"},
		// A third of it, a cube root of 1.
		{"minstd", 3, (1<<31 - 2) / 3, "s0[n] + s1[n] + s2[n] is constant"},
		// Half of it, rounded down, a square root of one step back.
		{"prbs31", 2, 1<<30 - 1, "at offsets of"},
		// A third of 2^32 - 1.
		{"xorshift32", 3, 0x55555555, "streams 0, 1 and 2 XOR to a constant"},
		// One component's period.
		{"taus88", 2, 1<<62 - 1, "period 2147483647 (2^31 - 1) moves only 0 words"},
		{"lcg64", 2, 1<<62 + 1<<40 + 3, "s1[n-3] is constant|low 40 bits at an offset of 3 words"},
		{"lcg:a=21,c=1,m=1e12", 2, 390625 * 1000003, "are the same modulo 390625"},
	} {
		d := parse(t, c.design, catalog.Options{Streams: c.streams, Spacing: big.NewInt(c.spacing)})
		assert.Regexp(t, strings.NewReplacer("[", `\[`, "+", `\+`, "(", `\(`, ")", `\)`, "^", `\^`).Replace(c.want), warnings(t, d), c)
		assert.False(t, d.StreamsInfo().Sound, c)
		assert.Empty(t, d.StreamsInfo().Checked, c)
	}
}

func TestSmallDesignsWarn(t *testing.T) {
	for _, c := range []struct {
		design  string
		streams int
		want    string
	}{
		{"prbs7", 8, "too small for 8 streams: no spacing that was tried"},
		{"prbs15", 4, "too small for 4 streams: streams 0 and 1 are only 7348 words apart"},
		{"lfsr113", 1024, "too small for 1024 streams: the component of period 33554431"},
		{"lcg64", 2, "any two streams share their low 9 bits"},
		{"prbs31", 64, ""},
		{"taus88", 64, ""},
	} {
		got := info(t, c.design, catalog.Options{Streams: c.streams})
		assert.Contains(t, fmt.Sprint(got.Warnings), c.want, c)
		assert.Equal(t, c.want == "", got.Streams.Sound && len(got.Warnings) == 0, c)
	}
}

func TestStreamsAreRefusedWithTheReason(t *testing.T) {
	for _, c := range []struct {
		design string
		o      catalog.Options
		want   string
	}{
		{"mrg-ring", catalog.Options{Streams: 2}, "period of mrg-ring is unknown"},
		{"middle-square:d=4", catalog.Options{Streams: 2}, "has no jump"},
		{"crc32", catalog.Options{Streams: 2}, "does not apply to a CRC"},
		{"prbs31", catalog.Options{Streams: 2, Role: catalog.Scrambler}, "only to a generator"},
		{"prbs31", catalog.Options{Streams: 2, Patterns: []string{"prbs7"}}, "does not go with Patterns"},
		{"prbs7", catalog.Options{Streams: 128}, "would overlap"},
		{"prbs7", catalog.Options{Streams: 2, Spacing: big.NewInt(64)}, "would overlap"},
		{"taus88", catalog.Options{Streams: 4097}, "limit of 4096"},
		{"taus88", catalog.Options{Streams: 4, Stream: big.NewInt(4)}, "from 0 to 3"},
		{"taus88", catalog.Options{Streams: -1}, "negative"},
		{"taus88", catalog.Options{LegacySpacing: true}, "needs Streams"},
		{"taus88", catalog.Options{Streams: 2, Spacing: new(big.Int)}, "from 1 up"},
	} {
		_, err := catalog.Parse(t.Context(), c.design, c.o)
		assert.ErrorContains(t, err, c.want)
	}
}
