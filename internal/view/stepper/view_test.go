package stepper

import (
	"strings"
	"testing"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/stretchr/testify/require"
)

// The gates are where the drawings in docs/conventions.md have them, or mirrored.
func TestSchematics(t *testing.T) {
	for _, c := range []struct {
		form  catalog.Form
		shift catalog.Shift
		xnor  bool
		want  string
	}{
		{catalog.Fibonacci, catalog.ShiftLeft, false, `
bit    4   3   2   1   0
stage  5   4   3   2   1
out   ┌─┐ ┌─┐ ┌─┐ ┌─┐ ┌─┐
◄─────┤0│◄┤0│◄┤1│◄┤0│◄┤1│◄─┐
      └┬┘ └─┘ └┬┘ └─┘ └─┘  1
       └─────►(+)──────────┘
       5       3
`}, {catalog.Fibonacci, catalog.ShiftRight, true, `
    4   3   2   1   0    bit
    1   2   3   4   5  stage
   ┌─┐ ┌─┐ ┌─┐ ┌─┐ ┌─┐   out
┌─►│0├►│0├►│1├►│0├►│1├─────►
1  └─┘ └─┘ └┬┘ └─┘ └┬┘
└──────────(=)◄─────┘
            3       5
`}, {catalog.Galois, catalog.ShiftRight, false, `
    4   3      2   1   0   bit
    5   4      3   2   1 stage
   ┌─┐ ┌─┐    ┌─┐ ┌─┐ ┌─┐  out
┌─►│0├►│0├(+)►│1├►│0├►│1├─┬──►
1  └─┘ └─┘ ▲  └─┘ └─┘ └─┘ │
└──────────┴──────────────┘
5          3
`}, {catalog.Galois, catalog.ShiftLeft, true, `
bit   4   3   2      1   0
stage 1   2   3      4   5
out  ┌─┐ ┌─┐ ┌─┐    ┌─┐ ┌─┐
◄──┬─┤0│◄┤0│◄┤1│◄(=)┤0│◄┤1│◄─┐
   │ └─┘ └─┘ └─┘  ▲ └─┘ └─┘  0
   └──────────────┴──────────┘
                  3          5
`}} {
		o := from(5)
		o.Form, o.Shift, o.XNOR = c.form, c.shift, &c.xnor
		d := open(t, "taps:5,3", o, literal)
		d.shows(c.want)
		// The drawing works the feedback out for itself, so hold it to the netlist.
		for range 31 {
			entering, _ := d.lfsr.Shift(d.frame.now().state.value, 0)
			require.Equal(t, d.frame.next.Bit(d.lfsr.BitOf(d.lfsr.StageAt(0))), entering)
			d.keys("l")
		}
	}
}

func TestFitsEverySize(t *testing.T) {
	for _, design := range []string{"prbs7", "pcie", "x+1", "xapp052:168", "taus88", "mrg32k3a", "mt19937"} {
		o := catalog.Options{}
		if design == "x+1" {
			o.XNOR = new(true)
		}
		d := open(t, design, o, literal).keys("g4000\nf0\nl")
		for _, keys := range []string{"", "?", "\x1bfnonsense\n"} {
			d.keys(keys)
			for _, size := range [][2]int{{80, 24}, {200, 60}, {40, 12}, {13, 5}, {3, 2}, {1, 1}} {
				d.Update(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
				lines := strings.Split(d.screen(), "\n")
				require.Len(t, lines, size[1])
				for _, l := range lines {
					require.LessOrEqual(t, utf8.RuneCountInString(l), size[0])
				}
			}
		}
	}
}

func TestScrollsToEverything(t *testing.T) {
	d := open(t, "mt19937", catalog.Options{}, literal)
	var all strings.Builder
	for range 20 {
		all.WriteString(d.screen())
		d.Update(tea.KeyPressMsg{Code: tea.KeyPgDown})
	}
	for _, r := range d.origin.live.clone().Registers() {
		require.Contains(t, all.String(), " "+r.Name())
	}
	require.Contains(t, all.String(), "near[225]")
	require.Contains(t, all.String(), "far[395]")

	d = open(t, "xapp052:168", catalog.Options{}, literal)
	d.keys("f3\n").shows("┌!┐")
	d.Update(tea.KeyPressMsg{Code: tea.KeyHome})
	require.NotContains(t, d.screen(), "┌!┐")
	d.keys("d").shows("┌!┐")
}
