package circuit

import (
	"errors"
	"slices"
)

// A flattener writes nets as sums of the bits where linear logic starts: sources, and the
// outputs of gates that are not linear.
type flattener struct {
	n     *Netlist
	known map[Net][]sum
	terms int // made so far
}

// maxFlatTerms bounds flattening, which can be quadratic in the size of the logic.
const maxFlatTerms = 1 << 23

var errTooLarge = errors.New("the logic is too large to flatten")

func newFlattener(n *Netlist) *flattener { return &flattener{n: n, known: map[Net][]sum{}} }

// isLinear reports whether a node's bits are sums of its arguments' bits.
func (n *Netlist) isLinear(net Net) bool {
	switch node := n.Nodes[net]; node.Op {
	case OpConst, OpSlice, OpConcat, OpNot, OpXor:
		return true
	case OpAnd:
		return len(node.Args) == 2 && n.Nodes[node.Args[1]].Op == OpConst
	}
	return false
}

// sums returns a net's bits, each with its terms in order and none repeated.
func (f *flattener) sums(net Net) ([]sum, error) {
	if known, ok := f.known[net]; ok {
		return known, nil
	}
	node := f.n.Nodes[net]
	var rows []sum
	if !f.n.isLinear(net) || node.Op == OpConst {
		f.known[net] = bitsOfNode(net, node)
		return f.known[net], nil
	}
	if node.Op == OpXor {
		rows = make([]sum, node.Width)
	}
	for i, arg := range slices.Backward(node.Args) {
		bits, err := f.sums(arg)
		switch {
		case err != nil:
			return nil, err
		case node.Op == OpSlice:
			rows = bits[node.Low:][:node.Width]
		case node.Op == OpConcat || node.Op != OpXor && i == len(node.Args)-1:
			rows = append(rows, bits...)
		default:
			for j := range rows {
				if node.Op == OpXor {
					rows[j].add(bits[j])
					f.terms += len(bits[j].terms)
				} else if rows[j].flip { // a bit of the mask
					rows[j] = bits[j]
				}
			}
		}
		if f.terms > maxFlatTerms {
			return nil, errTooLarge
		}
	}
	switch node.Op {
	case OpNot:
		rows = invertedIf(true, rows)
	case OpXor:
		for j := range rows {
			rows[j].terms = cancelPairs(rows[j].terms)
		}
	}
	f.known[net] = rows
	return rows, nil
}

// errNotEqual means a fault in lfsrsim. No core is better than a wrong one.
var errNotEqual = errors.New("internal error: the optimised logic is not equal to the plain logic; please report this, and use --optimize none")

// proveEqual compares two nets as expressions over GF(2), which covers every input at once.
func (f *flattener) proveEqual(a, b Net) error {
	x, errX := f.sums(a)
	y, errY := f.sums(b)
	if err := errors.Join(errX, errY); err != nil {
		return err
	}
	if !slices.EqualFunc(x, y, func(s, t sum) bool { return s.flip == t.flip && slices.Equal(s.terms, t.terms) }) {
		return errNotEqual
	}
	return nil
}

// cancelPairs sorts terms and removes those that occur an even number of times.
func cancelPairs(terms []bit) []bit {
	slices.SortFunc(terms, bit.compare)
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

func (a bit) compare(b bit) int {
	if a.net != b.net {
		return int(a.net - b.net)
	}
	return int(a.index - b.index)
}
