package schematic

import (
	"fmt"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// Sizes, in pixels.
const (
	wireLength  = 18   // between two boxes
	tapLength   = 40   // added by a gate
	foldWidth   = 64   // of the box that stands for a run
	maxRowWidth = 1000 // so that text is still legible when the drawing is fitted to a page
)

const (
	maxUnfolded  = 16 // the highest degree at which every stage is drawn
	minFold      = 3  // a shorter run takes no more room than its fold
	maxFoldInHex = 32 // the longest run whose bits fit under its box
	maxRare      = 8  // so few ones, or zeros, are each drawn
)

// A cell is a stage with any gate that it has, or a folded run of untapped stages.
type cell struct {
	stage  int // the first that a bit reaches
	stages int
	box    int // the width of the box alone
	gate   bool
}

func (c cell) width() int {
	if c.gate {
		return wireLength + c.box + tapLength
	}
	return wireLength + c.box
}

func widthOf(cells []cell) (width int) {
	for _, c := range cells {
		width += c.width()
	}
	return width
}

// cells lists the register in the order that a bit passes through it.
func (r register) cells() []cell {
	n := r.Degree()
	box := max(36, 7*len(fmt.Sprintf("[%d]", n-1))+4)
	fold := n > maxUnfolded
	rare := r.rareBit()
	plain := func(stage int) bool {
		return !r.hasGate(stage) && (rare < 0 || int(r.state.Bit(r.BitOf(stage))) != rare)
	}
	var cells []cell
	for i := 0; i < n; {
		run := 0
		for fold && i > 0 && i+run < n-1 && plain(r.StageAt(i+run)) {
			run++
		}
		c := cell{stage: r.StageAt(i), stages: 1, box: box, gate: r.hasGate(r.StageAt(i))}
		if run >= minFold {
			c.stages, c.box = run, foldWidth
		}
		cells, i = append(cells, c), i+c.stages
	}
	return cells
}

// rareBit returns the value that only a few stages hold, or -1. Folding those away would hide
// all that there is to see.
func (r register) rareBit() int {
	if r.state == nil {
		return -1
	}
	ones := gf2.PolyFromInt(r.state).Terms()
	switch few := min(maxRare, r.Degree()/4); {
	case ones <= few:
		return 1
	case r.Degree()-ones <= few:
		return 0
	}
	return -1
}

// wrap breaks cells into as few rows as fit, and makes the longest as short as it can.
func wrap(cells []cell) [][]cell {
	rows := fill(cells, maxRowWidth)
	for width := maxRowWidth; width > widthOf(cells)/len(rows); width -= wireLength {
		if narrower := fill(cells, width); len(narrower) == len(rows) {
			rows = narrower
		}
	}
	return rows
}

func fill(cells []cell, width int) [][]cell {
	var rows [][]cell
	for len(cells) > 0 {
		n := 1
		for n < len(cells) && widthOf(cells[:n+1]) <= width {
			n++
		}
		rows, cells = append(rows, cells[:n]), cells[n:]
	}
	return rows
}
