package prove

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/claim"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
)

// Gates are a module's logic, as far as its connected outputs depend on it.
type Gates struct {
	claim.Core
	size    int                // the nodes from here on belong to claims
	wires   map[int]yosys.Wire // of each flip-flop and unknown, by node
	netlist *yosys.Netlist
}

// A Port connects one of a module's ports: to the name that claims know it by, or to a constant.
type Port struct {
	Theirs, Ours string
	Width        int
	Tie          *big.Int
	Clock, Reset bool
}

// A reader lowers Yosys's cells to a graph. It keeps the first thing that it cannot model.
type reader struct {
	*Gates
	bits         map[yosys.Wire]claim.Bit
	clock, reset claim.Bit
	undriven     []func() // each gives a flip-flop its next value
	err          error
}

// inProgress marks a wire whose value is being worked out.
const inProgress claim.Bit = -2

// Read returns a module's gates, or why they are beyond a proof.
func Read(n *yosys.Netlist, ports []Port) (*Gates, error) {
	g := &Gates{Core: claim.Core{Graph: claim.NewGraph(), Ports: map[string]claim.Word{}}, wires: map[int]yosys.Wire{}, netlist: n}
	r := &reader{Gates: g, bits: map[yosys.Wire]claim.Bit{yosys.Low: claim.Zero, yosys.High: claim.One}}
	for _, w := range slices.Sorted(maps.Keys(n.Shorted)) {
		if n.Shorted[w] {
			return nil, fmt.Errorf("%s has more than one driver", cmp.Or(n.NetOf(w), "a wire"))
		}
	}
	for _, p := range ports {
		theirs, ok := n.Ports[p.Theirs]
		if !ok || p.Tie == nil && len(theirs.Bits) != p.Width || p.Tie != nil && p.Tie.BitLen() > len(theirs.Bits) {
			return nil, fmt.Errorf("in the gates, port %s is missing or has the wrong width", p.Theirs)
		} else if theirs.Direction == "input" {
			r.connect(p, theirs.Bits)
		}
	}
	for _, p := range ports {
		if theirs := n.Ports[p.Theirs]; theirs.Direction != "input" {
			g.Ports[p.Ours] = claim.Each(p.Width, func(i int) claim.Bit { return r.bit(theirs.Bits[i]) })
		}
	}
	for i := 0; i < len(r.undriven); i++ { // the list grows as it is read
		r.undriven[i]()
	}
	g.size = len(g.Nodes)
	return g, r.err
}

func (r *reader) connect(p Port, wires []yosys.Wire) {
	var bits claim.Word
	switch {
	case p.Tie != nil:
		bits = claim.Int(len(wires), p.Tie)
	case p.Clock: // as data, it has no one level in a cycle
		r.clock = r.unknown(wires[0])
		bits = claim.Word{r.clock}
	default:
		bits = r.Inputs(len(wires))
		if r.Ports[p.Ours] = bits; p.Reset {
			r.reset = bits[0]
		}
	}
	for i, w := range wires {
		if _, taken := r.bits[w]; taken {
			r.fail("input %s is driven from inside the module too", p.Theirs)
		}
		r.bits[w] = bits[i]
	}
}

func (r *reader) fail(format string, args ...any) claim.Bit {
	r.err = cmp.Or(r.err, fmt.Errorf(format, args...))
	return claim.Zero
}

func (r *reader) unknown(w yosys.Wire) claim.Bit {
	b := r.Source(claim.Unknown)
	r.wires[b.Node()] = w
	return b
}

// logic gives each gate's pins, and its table.
var logic = map[string]struct {
	pins  string
	table claim.Table
}{
	"$_BUF_":   {"A", 0b10},
	"$_NOT_":   {"A", 0b01},
	"$_AND_":   {"A B", 0b1000},
	"$_OR_":    {"A B", 0b1110},
	"$_XOR_":   {"A B", 0b0110},
	"$_XNOR_":  {"A B", 0b1001},
	"$_MUX_":   {"A B S", 0b11001010},
	"SB_CARRY": {"I0 I1 CI", 0b11101000},
	"SB_LUT4":  {"I0 I1 I2 I3", 0},
}

func (r *reader) bit(w yosys.Wire) claim.Bit {
	c := r.netlist.Drivers[w]
	switch b, ok := r.bits[w]; {
	case b == inProgress:
		return r.fail("%v is in a combinational loop", c)
	case ok:
		return b
	case w == yosys.Unknown:
		return r.unknown(w)
	case c == nil:
		r.bits[w] = r.unknown(w)
	default:
		r.bits[w] = inProgress
		r.bits[w] = r.cell(w, c)
	}
	return r.bits[w]
}

func (r *reader) cell(w yosys.Wire, c *yosys.Cell) claim.Bit {
	gate, ok := logic[c.Type]
	if !ok {
		return r.flipFlop(w, c)
	}
	if c.Type == "SB_LUT4" {
		table, err := strconv.ParseUint(strings.Trim(string(c.Parameters.LUT_INIT), `"`), 2, 16)
		if gate.table = claim.Table(table); err != nil {
			return r.fail("%v has no table of 16 known bits", c)
		}
	}
	var pins []claim.Bit
	for pin := range strings.FieldsSeq(gate.pins) {
		pins = append(pins, r.bit(c.Pin(pin)))
	}
	return r.Gate(gate.table, pins...)
}

var (
	// Each gives the clock's edge. Yosys's own then give the level that resets, and the value.
	plainFlipFlop = regexp.MustCompile(`^\$_(?:DFF|ALDFF)_([PN])([PN]?)([01]?)_$`)
	iCE40FlipFlop = regexp.MustCompile(`^SB_DFF(N?)(E?)(S?)([RS]?)$`)
)

// A flipFlop is what a cell's type says of its pins.
type flipFlop struct {
	falling, async, activeLow bool
	enable, reset, value      yosys.Wire
	init                      claim.Bit
}

func (r *reader) describe(w yosys.Wire, c *yosys.Cell) (f flipFlop, ok bool) {
	f = flipFlop{enable: yosys.High, init: claim.Any}
	if m := plainFlipFlop.FindStringSubmatch(c.Type); m != nil {
		if high, known := r.netlist.Initial[w]; known {
			f.init = claim.Level(high)
		}
		switch f.falling, f.async, f.activeLow = m[1] == "N", m[2] != "", m[2] == "N"; {
		case m[3] != "":
			f.reset, f.value = c.Pin("R"), yosys.Wire(m[3][0]-'0')
		case f.async:
			f.reset, f.value = c.Pin("L"), c.Pin("AD")
		}
		return f, true
	}
	m := iCE40FlipFlop.FindStringSubmatch(c.Type)
	if m == nil {
		return f, false
	}
	if f.falling, f.init = m[1] != "", claim.Zero; m[2] != "" {
		f.enable = c.Pin("E")
	}
	kind := m[3] + m[4] // R and S are asynchronous, and SR and SS are not
	if f.async = len(kind) == 1; strings.HasSuffix(kind, "R") {
		f.reset = c.Pin("R")
	} else if kind != "" {
		f.reset, f.value = c.Pin("S"), yosys.High
	}
	return f, true
}

func (r *reader) flipFlop(w yosys.Wire, c *yosys.Cell) claim.Bit {
	f, ok := r.describe(w, c)
	switch {
	case strings.HasPrefix(c.Type, "$_DLATCH") || strings.HasPrefix(c.Type, "$_SR_"):
		return r.fail("%s is a latch", cmp.Or(r.netlist.NetOf(w), c.String()))
	case !ok:
		return r.fail("%v is not a plain gate or flip-flop", c)
	}
	held := r.Register(f.init)
	r.wires[held.Node()] = w
	reset := func() claim.Bit { return r.Xor(r.bit(f.reset), claim.Level(f.activeLow)) }
	r.undriven = append(r.undriven, func() {
		if clock := r.Xor(r.bit(c.Pin("C")), claim.Level(f.falling)); clock == r.clock.Not() {
			r.fail("%s is clocked on the falling edge", r.netlist.NameOf(w))
		} else if clock != r.clock {
			r.fail("%s has a gated clock, or a second one", r.netlist.NameOf(w))
		}
		enable := r.bit(f.enable)
		if f.async {
			enable = r.Or(enable, reset())
		}
		r.Drive(held, r.Mux(enable, r.Mux(reset(), r.bit(f.value), r.bit(c.Pin("D"))), held))
	})
	if !f.async {
		return held
	}
	// Any other signal might pulse between the moments that the proof looks at.
	if reset() > claim.One && reset().Node() != r.reset.Node() || r.bit(f.value) > claim.One {
		return r.fail("%s is set asynchronously, and not to a constant by the reset input", r.netlist.NameOf(w))
	}
	return r.Mux(reset(), r.bit(f.value), held)
}
