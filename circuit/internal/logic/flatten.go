package logic

import (
	"errors"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// A Flattener writes nets as sums of the bits where linear logic starts: sources, and the
// outputs of gates that are not linear.
type Flattener struct {
	n     *netlist.Netlist
	known map[netlist.Net][]Sum
	terms int // made so far
}

// Renew gives the flattener its whole allowance of terms again.
func (f *Flattener) Renew() { f.terms = 0 }

// maxFlatTerms bounds flattening, which can be quadratic in the size of the logic.
const maxFlatTerms = 1 << 23

// ErrTooLarge reports logic of more terms than that.
var ErrTooLarge = errors.New("the logic is too large to flatten")

// NewFlattener returns a flattener that has seen nothing of the netlist.
func NewFlattener(n *netlist.Netlist) *Flattener {
	return &Flattener{n: n, known: map[netlist.Net][]Sum{}}
}

// IsLinear reports whether a node's bits are sums of its arguments' bits.
func IsLinear(n *netlist.Netlist, net netlist.Net) bool {
	switch node := n.Nodes[net]; node.Op {
	case netlist.OpConst, netlist.OpSlice, netlist.OpConcat, netlist.OpNot, netlist.OpXor:
		return true
	case netlist.OpAnd:
		return len(node.Args) == 2 && n.Nodes[node.Args[1]].Op == netlist.OpConst
	}
	return false
}

// Sums returns a net's bits, each with its terms in order and none repeated.
func (f *Flattener) Sums(net netlist.Net) ([]Sum, error) {
	if known, ok := f.known[net]; ok {
		return known, nil
	}
	node := f.n.Nodes[net]
	var rows []Sum
	if !IsLinear(f.n, net) || node.Op == netlist.OpConst {
		f.known[net] = bitsOfNode(net, node)
		return f.known[net], nil
	}
	if node.Op == netlist.OpXor {
		rows = make([]Sum, node.Width)
	}
	for i, arg := range slices.Backward(node.Args) {
		bits, err := f.Sums(arg)
		switch {
		case err != nil:
			return nil, err
		case node.Op == netlist.OpSlice:
			rows = bits[node.Low:][:node.Width]
		case node.Op == netlist.OpConcat || node.Op != netlist.OpXor && i == len(node.Args)-1:
			rows = append(rows, bits...)
		default:
			for j := range rows {
				if node.Op == netlist.OpXor {
					rows[j].Add(bits[j])
					f.terms += len(bits[j].Terms)
				} else if rows[j].Flip { // a bit of the mask
					rows[j] = bits[j]
				}
			}
		}
		if f.terms > maxFlatTerms {
			return nil, ErrTooLarge
		}
	}
	switch node.Op {
	case netlist.OpNot:
		rows = InvertedIf(true, rows)
	case netlist.OpXor:
		for j := range rows {
			rows[j].Terms = CancelPairs(rows[j].Terms)
		}
	}
	f.known[net] = rows
	return rows, nil
}

// ErrNotEqual means a fault in lfsrsim. No core is better than a wrong one.
var ErrNotEqual = setting.Errorf("internal error: the optimised logic is not equal to the plain logic; please report this, and use {optimize} none")

// ProveEqual compares two nets as expressions over GF(2), which covers every input at once.
func (f *Flattener) ProveEqual(a, b netlist.Net) error {
	x, errX := f.Sums(a)
	y, errY := f.Sums(b)
	if err := errors.Join(errX, errY); err != nil {
		return err
	}
	if !slices.EqualFunc(x, y, func(s, t Sum) bool { return s.Flip == t.Flip && slices.Equal(s.Terms, t.Terms) }) {
		return ErrNotEqual
	}
	return nil
}

// CancelPairs sorts terms and removes those that occur an even number of times.
func CancelPairs(terms []Bit) []Bit {
	slices.SortFunc(terms, Bit.Compare)
	kept := terms[:0]
	for _, t := range terms {
		if n := len(kept); n > 0 && kept[n-1] == t {
			kept = kept[:n-1]
		} else {
			kept = append(kept, t)
		}
	}
	return kept
}

// Compare orders bits by net, and then by index.
func (a Bit) Compare(b Bit) int {
	if a.Net != b.Net {
		return int(a.Net - b.Net)
	}
	return int(a.Index - b.Index)
}
