package circuit_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/stretchr/testify/require"
)

func signal(t *testing.T, s *sim.Sim, name string) *sim.Signal {
	t.Helper()
	signal, err := s.Signal(name)
	require.NoError(t, err)
	return signal
}

// Every control is driven at random, alone and together, and lock-up seeds are loaded too.
func TestLFSRMatchesTextbookRegister(t *testing.T) {
	rng, windows, recoveries := rand.New(rand.NewPCG(1, 2)), 0, 0
	chance := func(n int) bool { return rng.IntN(n) == 0 }
	for range 450 {
		want := textbook.Random(rng)
		start := want.State
		o := circuit.Options{
			Load: true, ExposeState: chance(2), Recover: chance(2), Inspect: chance(2), Optimize: circuit.Goal(rng.IntN(4) % 3),
		}
		n, err := circuit.LFSR(want.Config).Generator(start, o)
		require.NoError(t, err)
		s, err := sim.New(n)
		require.NoError(t, err)
		if _, err := s.Signal("window"); err == nil {
			windows++
		}
		for range 24 {
			require.Zero(t, want.Word().Cmp(signal(t, s, "data").Int()), "%+v %+v", want.Config, o)
			if o.ExposeState || o.Inspect {
				require.Zero(t, want.State.Cmp(signal(t, s, "state").Int()), "%+v %+v", want.Config, o)
			}
			seed := want
			if seed.Reseed(rng); chance(2) {
				seed.State = new(big.Int).Mul(limbs.Ones(want.Feedback.Degree()), big.NewInt(rng.Int64N(2)))
			}
			rst, load, en := chance(12), chance(5), !chance(4)
			signal(t, s, "rst").SetBool(rst)
			signal(t, s, "load").SetBool(load)
			signal(t, s, "en").SetBool(en)
			require.NoError(t, s.Set("seed", seed.State))
			s.Clock()
			switch {
			case rst:
				want.State = start
			case load:
				want.State = seed.State
			case o.Recover && want.LockedUp():
				want.State = start
				recoveries++
			case en:
				want.Next()
			}
		}
	}
	require.Greater(t, windows, 15)
	require.Greater(t, recoveries, 30)
}

func TestOptionsAddOnlyTheirPorts(t *testing.T) {
	for want, o := range map[string]circuit.Options{
		"rst en > data valid":                            {},
		"rst_n > data valid":                             {Reset: circuit.ResetAsyncLow, NoEnable: true},
		"en load seed > data valid state":                {Reset: circuit.ResetNone, Load: true, ExposeState: true, Recover: true},
		"rst m_axis_tready > m_axis_tdata m_axis_tvalid": {AXIS: true},
	} {
		n, err := circuit.LFSR{Feedback: gf2.NewPoly(7, 6, 0)}.Generator(big.NewInt(1), o)
		require.NoError(t, err)
		got := ""
		for _, p := range n.Inputs {
			got += p.Name + " "
		}
		got += ">"
		for _, p := range n.Outputs {
			got += " " + p.Name
		}
		require.Equal(t, want, got)
	}
}

func TestLFSRRefusals(t *testing.T) {
	prbs7, one := gf2.NewPoly(7, 6, 0), big.NewInt(1)
	for want, c := range map[string]struct {
		lfsr  circuit.LFSR
		state *big.Int
		o     circuit.Options
	}{
		"lock-up":          {circuit.LFSR{Feedback: prbs7}, new(big.Int), circuit.Options{}},
		"must fit":         {circuit.LFSR{Feedback: prbs7}, big.NewInt(128), circuit.Options{}},
		"constant term":    {circuit.LFSR{Feedback: gf2.NewPoly(7, 6)}, one, circuit.Options{}},
		"limit of 4096":    {circuit.LFSR{Feedback: prbs7, Width: 4097}, one, circuit.Options{}},
		"limit of 65536":   {circuit.LFSR{Feedback: gf2.NewPoly(65537, 1, 0)}, one, circuit.Options{}},
		"needs its enable": {circuit.LFSR{Feedback: prbs7}, one, circuit.Options{AXIS: true, NoEnable: true}},
	} {
		_, err := c.lfsr.Generator(c.state, c.o)
		require.ErrorContains(t, err, want)
	}
}
