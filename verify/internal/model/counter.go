package model

import (
	"context"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// A counter is a register that starts again after its terminal state.
type counter struct {
	Register register
	Terminal *big.Int
	count    *big.Int
}

func newCounter(s subject) (form, error) {
	config, state, _ := s.LFSR()
	if config.Width > 1 || config.Step > 1 {
		return nil, setting.Errorf("a counter moves one step a clock; drop {width}")
	}
	m := &counter{Register: s.register(config, state, ""), count: s.Count()}
	var err error
	m.Terminal, err = m.before(s.ctx, 0)
	return m, err
}

// before returns the state that is some steps from the terminal one.
func (m *counter) before(ctx context.Context, steps int64) (*big.Int, error) {
	g := m.Register.restart(m.Register.Start)
	err := g.Jump(ctx, new(big.Int).Sub(m.count, big.NewInt(steps+1)))
	return limbs.Int(g.State()), err
}

func (*counter) template() string { return "counter" }

// try expects the ticks of an ordinary number that counts down.
func (m *counter) try(t *trial) {
	r, left := m.Register, new(big.Int).Sub(m.count, big.NewInt(1))
	g := r.restart(r.Start)
	run := func(clocks int) {
		for range clocks {
			tick := left.Sign() == 0
			t.word(call{"next", "put(model_tick(&s)); put(model_next(&s));", "m.tick, next(m)"}, nil, values(tick, tick)...)
			if nextWord(g); tick {
				g = r.restart(r.Start)
				left.Set(m.count)
			}
			left.Sub(left, big.NewInt(1))
		}
		t.do(fieldCall("state", r.vector), nil, limbs.Int(g.State()))
	}
	t.init()
	run(t.mainRun(stepCost(r.Bits)))
	for _, steps := range []int64{0, 1, 20} {
		if big.NewInt(steps).Cmp(m.count) < 0 {
			seed, _ := m.before(context.Background(), steps) // fails only if it is cancelled
			t.seed(r.vector, seed, true)
			g, left = r.restart(seed), big.NewInt(steps)
			run(64)
		}
	}
	for _, seed := range t.seeds(r.vector) {
		if r.restart(seed) == nil {
			t.seed(r.vector, seed, false)
			run(2)
		}
	}
}
