package share

// A tally counts how often each number has been added.
type tally struct {
	counts []int
	added  []int
}

func (t *tally) reset(size int) {
	for _, x := range t.added {
		t.counts[x] = 0
	}
	t.added, t.counts = t.added[:0], append(t.counts, make([]int, max(0, size-len(t.counts)))...)
}

func (t *tally) add(set []int) int64 {
	for _, x := range set {
		if t.counts[x]++; t.counts[x] == 1 {
			t.added = append(t.added, x)
		}
	}
	return int64(len(set))
}
