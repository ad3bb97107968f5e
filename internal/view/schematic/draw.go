package schematic

import "fmt"

// Sizes, in pixels.
const (
	margin     = 20
	minWidth   = 480
	lineHeight = 20
	boxHeight  = 36
	chainDepth = 44  // from the top of a row to the wire through its stages
	railDrop   = 64  // from that wire to the feedback rail
	rowHeight  = 148 // with its labels
	loopRoom   = 32  // beside a row, for the turn of the loop or a connector
	outputRoom = 108 // beside that, for the output, its inverter and its name
)

// A drawing is a register being put on a canvas. Its x runs the way that the bits shift.
type drawing struct {
	register
	*canvas
	left  int // where the first cell of a row starts
	chain int // the y of the current row's stages
}

func (r register) draw() *canvas {
	rows, widest := wrap(r.cells()), 0
	for _, row := range rows {
		widest = max(widest, widthOf(row))
	}
	used := 2*margin + 2*loopRoom + outputRoom + widest
	d := drawing{register: r, canvas: &canvas{width: max(used, minWidth), mirror: !r.shiftsRight()}}
	d.left = (d.width-used)/2 + margin + loopRoom
	if r.FeedbackOutput {
		d.left += outputRoom
	}
	d.height = margin / 2
	d.paragraph(titleFont, r.name)
	for _, line := range r.caption() {
		d.paragraph(captionFont, line)
	}
	for i, row := range rows {
		d.chain = d.height + chainDepth + margin/4
		d.row(row, i, i == len(rows)-1)
		d.height += rowHeight
	}
	d.paragraph(smallFont, "Stages are numbered above; [i] is bit i of the state.")
	if len(rows) > 1 {
		d.paragraph(smallFont, "Connectors with the same name are one wire.")
	}
	d.height += margin * 3 / 4
	return d.canvas
}

// paragraph adds text at the foot of the canvas.
func (d *drawing) paragraph(f font, text string) {
	const emsPer100Characters = 62 // the widest of the usual monospaced fonts
	for _, line := range breakLines(text, (d.width-2*margin)*100/(f.size*emsPer100Characters)) {
		d.height += lineHeight
		d.text("caption", "start", point{margin, d.height}, f, line)
	}
}

func (d *drawing) rail() int { return d.chain + railDrop }

// row draws both wires whole, and then the parts that cover them.
func (d *drawing) row(cells []cell, index int, last bool) {
	start, end := d.left-loopRoom/2, d.left+widthOf(cells)+loopRoom*3/4
	if !d.Galois && cells[len(cells)-1].gate {
		end += wireLength / 2
	}
	d.wire(point{start, d.chain}, point{end, d.chain})
	d.wire(point{end, d.rail()}, point{start, d.rail()})
	if index == 0 {
		d.turn(point{start, d.rail()}, point{start, d.chain})
	} else {
		d.connectors(start, index)
	}
	if last {
		d.turn(point{end, d.chain}, point{end, d.rail()})
	} else {
		d.connectors(end, index+1)
	}
	x := d.left
	for _, c := range cells {
		d.cell(c, x)
		x += c.width()
	}
	if last {
		d.label("tap", point{end, d.rail() + 22}, tapFont, tapLabel(d.degree()))
		if !d.Galois && d.invertsAt(d.degree()) { // with one tap, there is no gate to invert
			d.inverter(point{(start + end) / 2, d.rail()}, -1)
		}
	}
	if d.FeedbackOutput && index == 0 {
		d.outputFrom(point{start, d.chain}, -1)
	} else if !d.FeedbackOutput && last {
		d.outputFrom(point{end, d.chain}, 1)
	}
}

// turn joins the chain and the rail at one end of the register.
func (d *drawing) turn(from, to point) {
	d.wire(from, to)
	d.arrowhead(from, point{to.x, (from.y + 2*to.y) / 3})
}

func (d *drawing) connectors(x, index int) {
	for i, name := range []string{"s", "f"} { // shift and feedback
		at := point{x, d.chain + i*railDrop}
		d.box(connectorBox, at, 30, 20)
		d.label("connector", at, smallFont, fmt.Sprint(name, index))
	}
}

// cell draws a Galois gate before its stage, and a Fibonacci tap after.
func (d *drawing) cell(c cell, x int) {
	switch {
	case c.gate && d.Galois:
		at := x + tapLength/2 + wireLength/3
		d.tap(c.stage, point{at, d.rail()}, point{at, d.chain}, 1)
		x += tapLength
	case c.gate:
		at := x + c.width() - tapLength/2 + wireLength/3
		d.tap(c.stage, point{at, d.chain}, point{at, d.rail()}, -1)
	}
	d.arrowhead(point{x, d.chain}, point{x + wireLength, d.chain})
	if centre := (point{x + wireLength + c.box/2, d.chain}); c.stages > 1 {
		d.fold(c, centre)
	} else {
		d.stage(c, centre)
	}
}

// tap leads a wire from a junction to a gate, whose output faces along x by dx.
func (d *drawing) tap(stage int, junction, gate point, dx int) {
	d.junction(junction)
	d.arrow(junction, point{gate.x, gate.y + dx*gateRadius})
	d.gate(gate, dx, d.invertsAt(stage))
	d.label("tap", point{gate.x, d.rail() + 22}, tapFont, tapLabel(stage))
}

func tapLabel(stage int) string { return fmt.Sprint("x^", stage) }

func (d *drawing) stage(c cell, centre point) {
	bit := d.bitOf(c.stage)
	style, valueFont := stageBox, zeroFont
	if d.state != nil && d.state.Bit(bit) == 1 {
		style, valueFont = setStageBox, oneFont
	}
	d.box(style, centre, c.box, boxHeight)
	d.label("stage", point{centre.x, centre.y - boxHeight/2 - 11}, labelFont, fmt.Sprint(c.stage))
	if d.state != nil {
		d.label("value", centre, valueFont, fmt.Sprint(d.state.Bit(bit)))
		centre.y += boxHeight/2 + 11
	}
	d.label("bit", centre, smallFont, fmt.Sprintf("[%d]", bit))
}

func (d *drawing) fold(c cell, centre point) {
	d.box(foldBox, centre, c.box, boxHeight)
	d.label("fold", point{centre.x, centre.y - 7}, smallFont, fmt.Sprint(c.stages))
	d.label("unit", point{centre.x, centre.y + 6}, smallFont, "stages")
}

// outputFrom leads the output away from a corner of the loop, along x by dx.
func (d *drawing) outputFrom(corner point, dx int) {
	along := func(distance int) point { return point{corner.x + dx*distance, corner.y} }
	d.junction(corner)
	d.arrow(corner, along(60))
	if d.Invert {
		d.inverter(along(24), dx)
	}
	label := d.outputLabel()
	d.label("output", along(66+4*len(label)), labelFont, label)
}
