package catalog

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/software"
)

const shiftGenerators = "Shift-register generators"

func tauswortheRows() []row {
	return []row{{
		Entry: Entry{
			Name: "tausworthe", Group: shiftGenerators, Circuit: true, Example: "tausworthe:r=27,q=29,l=19",
			Summary: "Words of l bits from b[i] = b[i-r] ^ b[i-q]; alone, r=73, q=103, l=32",
		},
		keys: "r q taps l s", build: buildTausworthe,
	}}
}

func buildTausworthe(r *request) (model, error) {
	p := r.params
	config := software.LFSRConfig{Feedback: taps(103, 73), Width: p.int("l", 32), Step: p.int("s", 0)}
	var state *big.Int
	switch {
	case p.has("taps") && (p.has("r") || p.has("q")):
		return nil, errors.New("taps replaces r and q; give one or the other")
	case p.has("taps"):
		var err error
		if config.Feedback, err = readTaps(nil, p.values["taps"]); err != nil {
			return nil, err
		}
	case p.has("r") || p.has("q"):
		p.need("r", "q")
		short, long := p.int("r", 0), p.int("q", 0)
		if short < 1 || short >= long {
			p.fail(fmt.Errorf("the lags must have 0 < r < q, but r=%d and q=%d", short, long))
		}
		config.Feedback = taps(long, short)
	default:
		// The first 103 bits of the square root of 2. A trinomial is slow to recover from all ones.
		state = new(big.Int).Sqrt(new(big.Int).Lsh(big.NewInt(2), 2*102))
	}
	if config.Width == 0 || p.has("s") && config.Step == 0 {
		p.fail(errors.New("l and s must be at least 1"))
	}
	if p.has("l") && r.Width != 0 && r.Width != config.Width {
		p.fail(setting.Errorf("l=%d and {width} %d both set the word's width; give only one", config.Width, r.Width))
	}
	if p.err != nil {
		return nil, p.err
	}
	m, err := newRegister(r, config, state)
	if err != nil {
		return nil, err
	}
	m.lagNames = !p.has("taps")
	return m, nil
}
