package circuit

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// A rework is the pass that rebuilds the linear logic of a netlist for LUTs of k inputs.
//
// It flattens each net at which linear logic ends into sums, shares their common terms, and
// builds the result as trees of even depth. The new logic replaces the old only if it is
// clearly better, since the builders' vector slices are easier to read, and only once it has
// been proved equal.
type rework struct {
	*Builder
	k      int
	flat   *flattener
	roots  []Net
	leaves []bit
	scopes []scope // of the leaves
	lanes  Net
	rows   [][]int        // the distinct sums that need a gate, as indices of leaves
	rowOf  map[string]int // by their terms
}

// maxReworkTerms bounds the logic that is worth searching.
const maxReworkTerms = 1 << 18

func (b *Builder) optimize(o Options, lanes Net) error {
	if err := b.n.Check(); err != nil || o.Optimize == OptimizeNone {
		return err
	}
	r := &rework{Builder: b, k: o.lutInputs(), lanes: lanes, flat: newFlattener(&b.n), rowOf: map[string]int{}}
	r.findRoots()
	oldLUTs, oldDepth := r.measure()
	if oldDepth <= 1 {
		return nil
	}
	if err := r.gather(); errors.Is(err, errTooLarge) || err == nil && r.rows == nil {
		return nil
	} else if err != nil {
		return err
	}
	depth := 1
	for power(r.k, depth) < int64(len(slices.MaxFunc(r.rows, func(a, b []int) int { return len(a) - len(b) }))) {
		depth++
	}
	better := func(luts int) bool {
		return 20*luts < 19*oldLUTs || o.Optimize == OptimizeSpeed && depth < oldDepth && luts < 2*oldLUTs
	}
	if !better(len(r.rows)) { // not even at one LUT a row
		return nil
	}
	s := newSharing(r.k, depth, r.scopes, r.rows)
	if s.anneal(); !better(s.luts()) {
		return nil
	}
	return r.rebuild(s)
}

// findRoots lists the linear nets that something other than linear logic reads.
func (r *rework) findRoots() {
	live := r.n.live(r.keep)
	add := func(net Net) {
		if live[net] && r.n.isLinear(net) && r.n.Nodes[net].Op != OpConst && !slices.Contains(r.roots, net) {
			r.roots = append(r.roots, net)
		}
	}
	for i, node := range r.n.Nodes {
		if live[i] && !r.n.isLinear(Net(i)) {
			for _, arg := range node.Args {
				add(arg)
			}
		}
	}
	for _, sink := range r.n.Sinks() {
		add(*sink)
	}
}

// measure estimates the logic as it stands, taking each XOR node for LUTs of its own.
func (r *rework) measure() (luts, depth int) {
	depths := map[Net]int{}
	var visit func(net Net) int
	visit = func(net Net) int {
		d, seen := depths[net]
		if node := r.n.Nodes[net]; !seen && r.n.isLinear(net) {
			for _, arg := range node.Args {
				d = max(d, visit(arg))
			}
			for reach := 1; node.Op == OpXor && reach < len(node.Args); reach *= r.k {
				d++
			}
			if depths[net] = d; node.Op == OpXor {
				luts += node.Width * lutsFor(len(node.Args), r.k)
			}
		}
		return d
	}
	for _, root := range r.roots {
		depth = max(depth, visit(root))
	}
	return luts, depth
}

func (r *rework) gather() error {
	leafOf, setOf, total := map[bit]int{}, map[Net]uint64{}, 0
	for _, root := range r.roots {
		sums, err := r.flat.sums(root)
		if err != nil {
			return err
		}
		for _, s := range sums {
			if total += len(s.terms); total > maxReworkTerms {
				return errTooLarge
			}
			key := fmt.Sprint(s.terms)
			if _, seen := r.rowOf[key]; seen || len(s.terms) < 2 {
				continue
			}
			row := make([]int, len(s.terms))
			for i, t := range s.terms {
				if _, seen := leafOf[t]; !seen {
					if setOf[t.net] == 0 {
						setOf[t.net] = 1 << len(setOf)
					}
					if len(setOf) > 64 { // a scope has no more bits
						return errTooLarge
					}
					reads := scope{nets: setOf[t.net]}
					if t.net == r.lanes {
						reads.up, reads.down = t.index+1, int32(r.Width(t.net))-t.index
					}
					leafOf[t], r.leaves, r.scopes = len(r.leaves), append(r.leaves, t), append(r.scopes, reads)
				}
				row[i] = leafOf[t]
			}
			r.rowOf[key], r.rows = len(r.rows), append(r.rows, row)
		}
	}
	return nil
}

// A placed is a signal of the new logic, at a level of LUTs.
type placed struct {
	stage  int // of its latest leaf; gates of two stages in one vector would look like a loop
	level  int
	inputs []*placed
	bit    bit // set once its level has been built
}

// tree returns the last LUT's inputs of a sum, and adds the LUTs before it to levels. It joins
// the shallowest terms first, and gives any spare inputs to the first LUT.
func (r *rework) tree(terms []*placed, gate func([]*placed) *placed) []*placed {
	for size := (len(terms)-2)%(r.k-1) + 2; len(terms) > r.k; size = r.k {
		slices.SortStableFunc(terms, func(a, b *placed) int { return a.level - b.level })
		terms = append(terms[size:], gate(slices.Clone(terms[:size])))
	}
	return terms
}

func sumOf(terms []*placed) (s sum) {
	for _, t := range terms {
		s.terms = append(s.terms, t.bit)
	}
	slices.SortFunc(s.terms, bit.compare)
	return s
}

// stage returns the most gates that are not linear on any path to a net.
func (r *rework) stage(net Net, known map[Net]int) int {
	stage, seen := known[net]
	if !seen {
		args := r.n.Nodes[net].Args
		for _, arg := range args {
			stage = max(stage, r.stage(arg, known))
		}
		if len(args) > 0 && !r.n.isLinear(net) {
			stage++
		}
		known[net] = stage
	}
	return stage
}

func (r *rework) rebuild(s *sharing) error {
	levels := map[[2]int][]*placed{} // by stage and level
	gate := func(inputs []*placed) *placed {
		g := &placed{inputs: inputs}
		for _, in := range inputs {
			g.stage, g.level = max(g.stage, in.stage), max(g.level, in.level+1)
		}
		levels[[2]int{g.stage, g.level}] = append(levels[[2]int{g.stage, g.level}], g)
		return g
	}
	stages := map[Net]int{}
	signals, rows := make([]*placed, len(s.signals)), make([][]*placed, len(s.rows))
	for i, leaf := range r.leaves {
		signals[i] = &placed{bit: leaf, stage: r.stage(leaf.net, stages)}
	}
	var place func(set []int) []*placed
	place = func(set []int) (all []*placed) {
		for _, i := range set {
			if signals[i] == nil {
				signals[i] = gate(place(s.signals[i].inputs))
			}
			all = append(all, signals[i])
		}
		return all
	}
	for i, row := range s.rows {
		rows[i] = r.tree(place(row.terms), gate)
	}
	for i, key := range slices.SortedFunc(maps.Keys(levels), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		gates := levels[key]
		sums := make([]sum, len(gates))
		for j, g := range gates {
			sums[j] = sumOf(g.inputs)
		}
		net := r.Name(r.linear(sums), fmt.Sprint("level", i+1), fmt.Sprintf("XORs of up to %d inputs, one LUT each", r.k))
		r.n.Nodes[net].Keep = true // or Yosys regroups the XORs, into more LUTs and a level more
		for j, g := range gates {
			g.bit = bit{net, int32(j)}
		}
	}
	return r.replaceRoots(rows)
}

// replaceRoots proves each new root equal to the old one, and then puts it in its place.
func (r *rework) replaceRoots(rows [][]*placed) error {
	r.flat.terms = 0 // old logic that only just flattened must not fail the proof of the new
	replacements := make([]Net, len(r.roots))
	for i, root := range r.roots {
		sums := slices.Clone(r.flat.known[root])
		for j, s := range sums {
			if len(s.terms) > 1 {
				sums[j].terms = sumOf(rows[r.rowOf[fmt.Sprint(s.terms)]]).terms
			}
		}
		replacements[i] = r.linear(sums)
		if err := r.flat.proveEqual(root, replacements[i]); err != nil {
			return err
		}
	}
	for i, root := range r.roots {
		old, node := r.n.Nodes[root], r.n.Nodes[replacements[i]]
		if node.Name != "" || !r.n.isLinear(replacements[i]) {
			node = Node{Op: OpSlice, Width: old.Width, Args: []Net{replacements[i]}}
		}
		node.Name, node.Comment = old.Name, old.Comment
		r.n.Nodes[root] = node
	}
	return nil
}
