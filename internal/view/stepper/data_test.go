package stepper

import (
	"fmt"
	"hash/crc32"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/stretchr/testify/require"
)

func TestCRCTakesText(t *testing.T) {
	const message = "a=b, and more"
	d := open(t, "crc32", catalog.Options{}, circuit.Options{Clear: true}).keys(`i"` + message + "\"\n")
	for n := range len(message) + 3 {
		require.EqualValues(t, crc32.ChecksumIEEE([]byte(message[:min(n, len(message))])), d.data())
		d.keys("l")
	}
	d.shows("en 0", "the data has ended")
	require.EqualValues(t, crc32.ChecksumIEEE([]byte(message)), d.keys("g10^30\n").data())

	// A stall holds the data back, and stepping back replays it.
	d.keys("g2\nellel")
	require.EqualValues(t, crc32.ChecksumIEEE([]byte(message[:3])), d.data())
	require.EqualValues(t, crc32.ChecksumIEEE([]byte(message[:1])), d.keys("g1\n").data())
	require.Zero(t, d.keys("iclear=1\nl").data())
	d.keys("s").shows("no seed to load")
	d.keys("i256\n").shows("needs 9 bits")
	d.keys("\x1biload=1\n").shows("has no input")
}

func TestCheckerCountsAPlantedError(t *testing.T) {
	d := open(t, "prbs7", catalog.Options{Role: catalog.Checker, Width: 8}, literal).keys("g5000\n")
	d.shows("locked 1", "errors 00000000")
	wrong := d.frame.now().in.value.Int64() ^ 0b101
	d.keys(fmt.Sprintf("idata_in=%d\ng+20\n", wrong)).shows("locked 1", "errors 00000002")
	d.keys("g10^30\n").shows("clocked all the way")
}

func TestCounterTicks(t *testing.T) {
	d := open(t, "counter:n=1000", catalog.Options{}, literal)
	d.keys("/tick=1\n").shows("cycle 999 ", "tick 1")
	d.keys("g10^30-1\n").shows("tick 1")
	d.keys("l").shows("tick 0")
}

// The drawings work out the entering bit and the output for themselves, so hold them to the netlist.
func TestDrawnWiresMatchTheCore(t *testing.T) {
	for _, c := range []struct {
		design string
		role   catalog.Role
		want   string
	}{
		{"crc8-smbus", "", "in ─►(+)──"}, {"crc16-arc", "", "in ─►(+)──"}, {"crc:poly=x+1", "", "in ─►(+)──"},
		{"jesd204", catalog.Scrambler, "(+)◄ in"}, {"jesd204", catalog.Descrambler, "(+)► out"}, {"sonet", catalog.Scrambler, "key"},
	} {
		d := open(t, c.design, catalog.Options{Role: c.role, Width: 1}, literal).keys("iprbs9\n")
		d.shows(c.want)
		for range 60 {
			r, now := *d.lfsr, d.frame.now()
			entering, out := r.Shift(now.state.value, d.frame.bitIn(r))
			require.Equal(t, d.frame.next.Bit(r.BitOf(r.StageAt(0))), entering, c.design)
			if r.Wire != "" {
				out ^= now.in.value.Bit(0)
			}
			if d.keys("l"); !r.Silent {
				require.EqualValues(t, out, d.data(), c.design)
			}
		}
	}
}

func TestGoldShowsBothRegisters(t *testing.T) {
	d := open(t, "gps-ca:prn=1", catalog.Options{}, literal).keys("g9\n")
	d.shows("x^10+x^3+1", "x^10+x^9+x^8+x^6+x^3+x^2+1", "output    1100100000") // octal 1440 in the GPS specification
	d.keys("fg2[3]\n").shows("┌!┐")
}

func TestInverterIsDrawn(t *testing.T) {
	for _, o := range []catalog.Options{{}, {Output: catalog.OutputRegister}, {Form: catalog.Galois}} {
		open(t, "prbs15", o, literal).shows("─(~)─")
		o.Invert = new(false)
		require.NotContains(t, open(t, "prbs15", o, literal).screen(), "(~)")
	}
}
