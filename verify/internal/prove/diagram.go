package prove

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A diagram is a binary decision diagram of forms. It settles what defeats the solver in a sum of
// many numbers, once synthesis has regrouped the adders. Nodes 0 and 1 are the constants.
type diagram struct {
	*algebra
	nodes  []decision
	unique map[decision]int32
	done   map[operation]int32
	forms  map[form]int32
}

type decision struct{ term, low, high int32 }

type operation struct {
	xor  bool // or else AND
	a, b int32
}

const maxOperations = 1 << 20

func newDiagram(a *algebra) *diagram {
	return &diagram{a, make([]decision, 2), map[decision]int32{}, map[operation]int32{}, map[form]int32{}}
}

// never reports whether a form is 0 for all values. It reports false if that is too much work.
func (d *diagram) never(f form) bool { return d.of(f) == 0 && !d.full() }

func (d *diagram) full() bool { return len(d.done) > maxOperations }

func (d *diagram) of(f form) int32 {
	node, ok := d.forms[f]
	switch rows := d.atom(f); {
	case ok || f == zero || d.full():
	case f == one:
		node = 1
	case rows != nil:
		node = 1
		for _, row := range rows {
			node = d.apply(false, node, d.of(row.not()))
		}
	case f == term(f.top()):
		node = d.node(decision{int32(f.top()), 0, 1})
	default:
		for t := range f.terms() {
			node = d.apply(true, node, d.of(term(t)))
		}
	}
	d.forms[f] = node
	return node
}

func (d *diagram) node(n decision) int32 {
	if n.low == n.high {
		return n.low
	}
	if _, ok := d.unique[n]; !ok {
		d.unique[n], d.nodes = int32(len(d.nodes)), append(d.nodes, n)
	}
	return d.unique[n]
}

func (d *diagram) apply(xor bool, a, b int32) int32 {
	switch a, b = min(a, b), max(a, b); {
	case xor && a == b || !xor && a == 0 || d.full():
		return 0
	case a == 0 || !xor && (a == 1 || a == b):
		return b
	}
	result, ok := d.done[operation{xor, a, b}]
	if !ok {
		x, y := d.nodes[a], d.nodes[b]
		if top := max(x.term, y.term); x.term < top {
			x = decision{top, a, a}
		} else if y.term < top {
			y = decision{top, b, b}
		}
		result = d.node(decision{x.term, d.apply(xor, x.low, y.low), d.apply(xor, x.high, y.high)})
		d.done[operation{xor, a, b}] = result
	}
	return result
}

// A name identifies a form by what its atoms stand for, and so means the same in every algebra.
type name [sha256.Size]byte

// nameOf remembers the names of atoms in known.
func (a *algebra) nameOf(f form, known map[int]name) name {
	var parts []string
	for t := range f.terms() {
		if _, ok := known[t]; !ok && t > a.variables {
			var rows []string
			for _, row := range a.atom(term(t)) {
				rows = append(rows, fmt.Sprintf("%x", a.nameOf(row, known)))
			}
			known[t] = nameOfSet(rows)
		}
		if t > a.variables {
			parts = append(parts, fmt.Sprintf("(%x)", known[t]))
		} else {
			parts = append(parts, strconv.Itoa(t))
		}
	}
	return nameOfSet(parts)
}

func nameOfSet(parts []string) name {
	slices.Sort(parts)
	return sha256.Sum256([]byte(strings.Join(parts, " ")))
}
