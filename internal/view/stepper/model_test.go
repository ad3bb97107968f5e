package stepper

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/stretchr/testify/require"
)

// The sequences are those of docs/conventions.md.
func TestStepsForwardAndBack(t *testing.T) {
	galois := from(0xACE1)
	galois.Form = catalog.Galois
	for _, c := range []struct {
		d    driver
		want []int64
	}{
		{open(t, "taps:5,3", from(1), literal), []int64{0x01, 0x02, 0x04, 0x09, 0x12, 0x05}},
		{open(t, "taps:5,3", from(1), circuit.Options{}), []int64{0x01, 0x02, 0x04, 0x09, 0x12, 0x05}},
		{open(t, "taps:16,14,13,11", galois, literal), []int64{0xACE1, 0xE270, 0x7138, 0x389C}},
	} {
		for _, want := range c.want {
			require.Equal(t, want, c.d.state())
			c.d.keys("l")
		}
		for _, want := range slices.Backward(c.want) {
			require.Equal(t, want, c.d.keys("h").state())
		}
		c.d.keys("h").shows("cycle 0 ", "nothing before")
	}
}

func TestGoesFar(t *testing.T) {
	// The period is 31, and 10^30 = 1 modulo 31 by Fermat's little theorem.
	d := open(t, "taps:5,3", from(1), literal)
	require.EqualValues(t, 0x02, d.keys("g10^30\n").state())
	require.EqualValues(t, 0x01, d.keys("h").state())
	require.EqualValues(t, 0x12, d.keys("g+35\n").state())
	require.EqualValues(t, 0x09, d.keys("g-1\n").state())
	require.EqualValues(t, 0x02, d.keys("0s4\ng-1\nug10^30\n").state())
	require.EqualValues(t, 0x04, d.keys("0s4\ng10^30\n").state(), "a load takes a clock")
}

func TestLeapEqualsClocking(t *testing.T) {
	for _, design := range []string{"mrg32k3a", "randu"} {
		leapt := open(t, design, catalog.Options{}, literal).keys("g1100000\n")
		clocked := open(t, design, catalog.Options{}, literal).keys("eeg1100000\n")
		require.Equal(t, clocked.contents(), leapt.contents())
		clocked.keys("g10^30\n").shows("press c", "cycle 1100000 ")
		clocked.keys("cg10^30\n").shows("cycle 1" + strings.Repeat("0", 30))
	}
}

// The C++ standard gives the 10000th word, and mt19937ar.c gives the first for seed 1.
func TestTwister(t *testing.T) {
	d := open(t, "mt19937", catalog.Options{}, literal)
	require.EqualValues(t, 4123659995, d.keys("/valid=1\ng+9999\n").data())
	require.EqualValues(t, 1791095845, d.keys("s1\n/valid=1\n").data())
	d.keys("ffar[300][4]\n").shows("xor  00000010", "1 bit differs", "1 in far")
	d.keys("g10^30\n").shows("2^32 cycles")
}

func TestControls(t *testing.T) {
	d := open(t, "taps:5,3", from(1), literal)
	require.EqualValues(t, 0x04, d.keys("llelll").state(), "holds")
	require.EqualValues(t, 0x04, d.keys("r").state(), "a synchronous reset waits for the clock")
	d.keys("s9\n").shows("reset wins")
	require.EqualValues(t, 0x01, d.keys("l").state())
	require.EqualValues(t, 0x09, d.keys("rs9\n").state(), "a load needs no enable")
	require.EqualValues(t, 0x12, d.keys("el").state())
	d.keys("s0\n").shows("locked up")
	d.keys("g1\n").shows("edits ahead")
	d.keys("e").shows("dropped 6 later edits")
	require.EqualValues(t, 0x05, d.keys("ug5\n").state())

	d = open(t, "taps:5,3", from(1), circuit.Options{Reset: circuit.ResetAsyncLow, AXIS: true})
	require.EqualValues(t, 0x01, d.keys("llr").state(), "an asynchronous reset does not wait")
	d = open(t, "prbs7", catalog.Options{}, circuit.Options{Reset: circuit.ResetNone, NoEnable: true})
	d.keys("e").shows("no enable")
	d.keys("r").shows("no reset")
}

func TestSeedOfSeveralWords(t *testing.T) {
	want := open(t, "taus88", catalog.Options{State: []*big.Int{big.NewInt(1000), big.NewInt(2000), big.NewInt(3000)}}, literal)
	d := open(t, "taus88", catalog.Options{}, literal)
	require.Equal(t, want.data(), d.keys("s1000,2000,3000\n").data())
	require.NotEqual(t, want.data(), d.keys("srandom\n").data())
	d.keys("s1,2\n").shows("3 words of 32 bits")
}

func TestGoingBackIsExactAfterEdits(t *testing.T) {
	for design, flip := range map[string]string{"pcie": "3", "taus88": "z2 20", "mrg32k3a": "y[7]", "mt19937": "near 5 1"} {
		d := open(t, design, catalog.Options{}, literal).keys("g5000\n")
		seen := map[string]string{}
		for _, keys := range strings.Split("l;e;l;l;e;f"+flip+"\n;l;g+3000\n;srandom\n;l;g+4000\n;r;l;r;f"+flip+"\n;l;l", ";") {
			d.keys(keys)
			if keys == "srandom\n" {
				seen[d.keys("h").frame.cycle.String()] = d.contents()
				d.keys("l")
			}
			seen[d.frame.cycle.String()] = d.contents()
		}
		for cycle, want := range seen {
			require.Equal(t, want, d.keys("g"+cycle+"\n").contents(), "%s at %s", design, cycle)
		}
	}
}

// The register is linear, so a flip of bit 0 spreads as the sequence from 0x01 does.
func TestUpsetSpreads(t *testing.T) {
	d := open(t, "taps:5,3", catalog.Options{}, literal).keys("llf0\n")
	for _, want := range []int64{0x01, 0x02, 0x04, 0x09, 0x12, 0x05} {
		require.Equal(t, want, d.frame.now().state.differs.Int64())
		d.keys("l")
	}
	d.shows("┌!┐")
	d.keys("rl").shows("gone")
	require.NotContains(t, d.keys("g1\n").screen(), "upset")
}

// From 0x01 the output of taps:5,3 is 0000100101100111110001101110101.
func TestRunsUntil(t *testing.T) {
	for query, cycle := range map[string]int{
		"0x12": 4, "state = 1": 31, "bits=11111": 17, "bits=00001": 4, "bits=1x11": 10, "data=1,1,0": 11, "bits=0100001": 35,
	} {
		d := open(t, "taps:5,3", from(1), literal)
		d.keys("/" + query + "\n").shows(fmt.Sprintf("cycle %d ", cycle))
	}
	d := open(t, "taps:5,3", from(1), literal)
	d.keys("/bits=111\nn").shows("cycle 16 ")
	d.keys("/bits=00000\n").shows("repeats every 31 cycles", "cycle 16 ")
	d.keys("e/1\n").shows("stands still")

	for _, lsbFirst := range []bool{false, true} {
		o := from(1)
		o.Width, o.LSBFirst = 4, &lsbFirst
		open(t, "taps:5,3", o, literal).keys("/bits=1111100\n").shows("cycle 4 ")
	}
}

func TestBadInputCanBeCorrected(t *testing.T) {
	for keys, want := range map[string]string{
		"gsoon\n": "not a whole number", "g2^70000\n": "past the limit", "s0x1FF\n": "needs 9 bits", "f7\n": "bits 0 to 6",
		"fstat[1]\n": "no register or RAM", "fstate\n": "give one bit", "f-1\n": "does not name a bit",
		"/bits=12\n": "0, 1 and x", "/q=1\n": "no signal", "/data=2\n": "needs 2 bits", "/0x80\n": "needs 8 bits",
	} {
		d := open(t, "prbs7", catalog.Options{}, literal)
		d.keys(keys).shows(want)
		require.NotNil(t, d.prompt, keys)
		require.Empty(t, d.keys("\x1b").edits)
	}
}

func TestLongJobsCanBeCancelled(t *testing.T) {
	for _, keys := range []string{"g4e9\n", "/data=1,2,3\n"} {
		d := open(t, "mt19937", catalog.Options{}, literal).keys("l")
		d.send(keys + "ll")
		d.shows("so far", "esc cancel")
		d.keys("\x1b").shows("cancelled", "cycle 1 ")
		d.keys("l").shows("cycle 2 ")
	}
}

func TestKeysWaitForAJob(t *testing.T) {
	d := open(t, "mrg32k3a", catalog.Options{}, literal)
	d.settle(d.send("g1e6\nlfx_queue1[0]\n"))
	d.shows("cycle 1000001 ", "1 in x_queue1")
}

func TestRunAndPause(t *testing.T) {
	d := open(t, "prbs7", catalog.Options{}, literal).keys("+++ ")
	beat := func(run int) {
		_, cmd := d.Update(tick{run})
		d.settle(cmd)
	}
	beat(d.run)
	beat(d.run - 1)
	d.shows("cycle 5 ", "running at 100 cycles a second")
	d.keys(" ")
	beat(d.run)
	d.shows("cycle 5 ")
}
