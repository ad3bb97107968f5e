package sat

import "container/heap"

// An order is a heap of variables, with the one most active in recent conflicts on top.
type order struct {
	heap     []int32
	place    []int // by variable; -1 if it is not in the heap
	activity []float64
	step     float64
}

func (o *order) Len() int           { return len(o.heap) }
func (o *order) Less(i, j int) bool { return o.activity[o.heap[i]] > o.activity[o.heap[j]] }

func (o *order) Swap(i, j int) {
	o.heap[i], o.heap[j] = o.heap[j], o.heap[i]
	o.place[o.heap[i]], o.place[o.heap[j]] = i, j
}

// Push and Pop leave the slice to push and pop, which saves boxing each variable.
func (o *order) Push(any) {}
func (o *order) Pop() any { return nil }

func (o *order) grow() {
	o.place, o.activity, o.step = append(o.place, -1), append(o.activity, 0), max(o.step, 1)
	o.push(int32(len(o.place) - 1))
}

func (o *order) push(v int32) {
	if o.place[v] < 0 {
		o.place[v], o.heap = len(o.heap), append(o.heap, v)
		heap.Push(o, nil)
	}
}

func (o *order) pop() int32 {
	heap.Pop(o)
	v := o.heap[len(o.heap)-1]
	o.place[v], o.heap = -1, o.heap[:len(o.heap)-1]
	return v
}

func (o *order) bump(v int32) {
	if o.activity[v] += o.step; o.place[v] >= 0 {
		heap.Fix(o, o.place[v])
	}
}

func (o *order) decay() {
	const huge = 1e100
	if o.step *= 1.05; o.step > huge {
		for v := range o.activity {
			o.activity[v] /= huge
		}
		o.step /= huge
	}
}
