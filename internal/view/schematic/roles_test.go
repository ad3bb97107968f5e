package schematic

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/stretchr/testify/require"
)

// readState reads a register that has one row and shifts left from its boxes alone.
func readState(t *testing.T, p picture) *big.Int {
	digits, folds, held := "", p.texts("fold"), p.texts("held")
	for _, e := range p.Group.Elements {
		switch {
		case e.Class == "value":
			digits = e.Text + digits
		case e.Class == "held":
			n, err := strconv.Atoi(folds[0])
			require.NoError(t, err)
			run := strings.Repeat(strings.TrimPrefix(held[0], "all "), n)
			if x, ok := new(big.Int).SetString(held[0], 0); ok {
				run = fmt.Sprintf("%0*b", n, x)
			}
			digits, folds, held = run+digits, folds[1:], held[1:]
		}
	}
	state, ok := new(big.Int).SetString(digits, 2)
	require.True(t, ok, digits)
	return state
}

func TestFoldsHideNoBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for i := range 93 {
		state := big.NewInt([]int64{1 << (i / 3), (1<<31 - 1) ^ 1<<(i/3), 1 + rng.Int64N(1<<31-1)}[i%3])
		for _, o := range []catalog.Options{{Seed: state}, {Seed: state, Form: catalog.Galois, Shift: catalog.ShiftLeft}} {
			p := drawn(t, "taps:31,28", o, new(big.Int))
			require.Equal(t, state, readState(t, p))
			require.True(t, i%3 == 2 || slices.Contains(p.texts("value"), "1") && slices.Contains(p.texts("value"), "0"), "the odd bit of %#x has no box", state)
		}
	}
	p := drawn(t, "xapp052:168", catalog.Options{Seed: big.NewInt(0xFFF << 40)}, new(big.Int))
	require.Equal(t, []string{"12 set", "all 0"}, p.texts("held"))
}

func TestCRCHasItsPolynomialsGates(t *testing.T) {
	p := drawn(t, "crc16-ibm3740", catalog.Options{}, big.NewInt(1))
	require.ElementsMatch(t, []string{"x^16", "x^12", "x^5"}, p.texts("tap"))
	require.Len(t, p.all("circle", "gate"), 3)
	require.EqualValues(t, 0xE1F0, readState(t, p).Int64()) // CRC-16/IBM-3740 of a zero byte
}

func TestEveryRoleIsDrawn(t *testing.T) {
	for _, role := range catalog.Roles() {
		for _, design := range []string{"prbs7", "pcie", "64b66b", "xapp052:168"} {
			o := catalog.Options{Role: role}
			if role == catalog.Counter {
				o.Count = big.NewInt(100)
			}
			p := drawn(t, design, o, big.NewInt(3))
			takesData := role != catalog.Generator && role != catalog.Counter
			require.Equal(t, takesData, slices.Contains(p.texts("input"), dataIn), "%s %s", design, role)
		}
	}
}

func TestPNGShowsWhatTheSVGDoes(t *testing.T) {
	d, err := catalog.Parse(t.Context(), "taps:5,3", catalog.Options{Seed: big.NewInt(0b10010)})
	require.NoError(t, err)
	file, err := Draw(t.Context(), d, new(big.Int), PNG)
	require.NoError(t, err)
	image, err := png.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	p := drawn(t, "taps:5,3", d.Options(), new(big.Int))
	require.Equal(t, []int{zoom * p.Width, zoom * p.Height}, []int{image.Bounds().Dx(), image.Bounds().Dy()})
	var dark []bool
	for _, box := range p.all("rect", "stage") {
		dark = append(dark, color.GrayModel.Convert(image.At(zoom*(box.X+5), zoom*(box.Y+5))).(color.Gray).Y < 128)
	}
	require.Equal(t, []bool{false, true, false, false, true}, dark)
}
