package sim

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// startUpValues is how many values a stream gives before it is compiled again: enough for a
// pipeline to have filled, and for the compiler's time to be worth spending.
const startUpValues = 1024

// A startUp clocks a stream through its first values, and then drops the logic that has come to
// rest for good, such as a seeder and the control of a pipeline.
type startUp struct {
	*Stream
	n      *netlist.Netlist
	order  []netlist.Net
	held   map[netlist.Net][]uint64 // the inputs, and later the registers at rest
	wanted []netlist.Net            // data and valid
	left   int                      // words until then
}

func (u *startUp) fill(dst []uint64) error {
	if len(dst) <= u.left {
		u.left -= len(dst)
		return u.clock(dst)
	}
	if err := u.clock(dst[:u.left]); err != nil {
		return err
	}
	holdResting(u.n, u.order, u.held, u.m.state())
	m, slots := compile(u.n, u.order, u.held, u.wanted)
	copy(m.state(), u.m.state())
	m.rams = u.m.rams
	u.m, u.data, u.valid, u.Stream.fill = m, slots[0], slots[1][0], u.clock
	return u.clock(dst[u.left:])
}

// holdResting adds to held the registers that can never change again. The proof is by induction:
// suppose that all are constant, drop those whose next value is then not that same constant,
// and repeat until none is dropped.
func holdResting(n *netlist.Netlist, order []netlist.Net, held map[netlist.Net][]uint64, state []uint64) {
	resting := stored(n)
	for _, net := range resting {
		size := limbs.Count(n.Width(net))
		held[net], state = state[:size], state[size:]
	}
	for before := -1; len(resting) != before; {
		before = len(resting)
		c := newCompiler(n, order, held, nil)
		computed := make([]bool, len(c.mem))
		for _, in := range c.code {
			computed[in.dst] = true
		}
		resting = slices.DeleteFunc(resting, func(net netlist.Net) bool {
			from := int(c.homes[net]) + c.regs
			to := from + len(held[net])
			moves := slices.Contains(computed[from:to], true) || !slices.Equal(c.mem[from:to], held[net])
			if moves {
				delete(held, net)
			}
			return moves
		})
	}
}
