package stepper

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/view/inspect"
)

// The lines of a band, which is as much of the register as fits across the screen.
const (
	bitLine = iota
	stageLine
	lidLine
	valueLine
	baseLine
	railLine
	tapLine
	bandLines
)

// Widths, in columns.
const (
	exitWidth  = 6 // before the first stage
	stageWidth = 4 // a flip-flop and the arrow into it
	gateWidth  = 3
	entryWidth = 2 // after the last stage
	labelWidth = 5 // for an output taken from the feedback
	notWidth   = 4 // an inverter on the output
)

// A band is drawn as if it shifted left. For a right shift, every stroke is mirrored.
type band struct {
	lines    [bandLines]line
	mirrored bool
}

var mirror = strings.NewReplacer("┌", "┐", "┐", "┌", "└", "┘", "┘", "└", "├", "┤", "┤", "├", "◄", "►", "►", "◄")

// text writes characters that read left to right either way.
func (b *band) text(y, x int, l line) {
	if b.mirrored {
		x = len(b.lines[y]) - x - len(l)
	}
	if x >= 0 && x < len(b.lines[y]) {
		copy(b.lines[y][x:], l)
	}
}

func (b *band) stroke(y, x int, t tone, shape string) {
	l := styled(t, shape)
	if b.mirrored {
		l = styled(t, mirror.Replace(shape))
		slices.Reverse(l)
	}
	b.text(y, x, l)
}

// schematic draws a register with its top bit first, in as many bands as it needs. It is about to
// take the bit in, if it takes data.
func schematic(r inspect.Register, state word, in uint, width int) []row {
	degree := r.Degree()
	d := drawing{Register: r, state: state, lastGate: degree - 1, left: exitWidth, right: entryWidth}
	d.entering, _ = r.Shift(state.value, in)
	for d.tapAt(d.lastGate) == 0 {
		d.lastGate--
	}
	if r.Galois {
		d.left-- // its first stage has a number of one digit
	}
	outputSide := &d.left
	if r.FeedbackOutput {
		outputSide, d.right = &d.right, d.right+labelWidth+1
	}
	if r.Invert || r.Entry == inspect.Dividing {
		*outputSide += notWidth
	}
	margins := d.left + d.right
	var bands [][]row
	for from := 0; from < degree; {
		to := from + 1
		for used := margins + d.pitch(from); to < degree && used+d.pitch(to) <= width; to++ {
			used += d.pitch(to)
		}
		if to < degree && to-from > 4 {
			to -= (to - from) % 4 // so that bands break between hex digits
		}
		bands, from = append(bands, d.band(from, to)), to
	}
	if r.ShiftsRight() {
		slices.Reverse(bands)
	}
	return slices.Concat(bands...)
}

// stageAt returns the stage that is this many from the end where bits leave.
func (d drawing) stageAt(position int) int { return d.StageAt(d.Degree() - 1 - position) }

func (d drawing) bitAt(position int) int { return d.BitOf(d.stageAt(position)) }

// tapAt returns the tap at a position, or 0. A Fibonacci tap reads the stage there, and a
// Galois tap feeds it.
func (d drawing) tapAt(position int) int {
	tap := d.stageAt(position)
	return tap * int(d.Feedback.Coeff(tap))
}

// pitch returns the width of the stage at a position, with any gate that feeds it.
func (d drawing) pitch(position int) int {
	if d.Galois && d.tapAt(position) != 0 && position < d.Degree()-1 {
		return stageWidth + gateWidth
	}
	return stageWidth
}

// A drawing is what every band of one schematic shares.
type drawing struct {
	inspect.Register
	left, right int // the margins
	state       word
	lastGate    int // the position of the tap nearest the entry
	entering    uint
}

func (d drawing) band(from, to int) []row {
	end := d.left
	for position := from; position < to; position++ {
		end += d.pitch(position)
	}
	b := &band{mirrored: d.ShiftsRight()}
	for y := range b.lines {
		b.lines[y] = spaces(end + d.right)
	}
	b.stroke(railLine, d.left-2, wired, "┄"+strings.Repeat("─", end-d.left+2)+"┄")
	b.stroke(valueLine, d.left-2, plain, "┄◄")
	b.stroke(valueLine, end, plain, "─┄")
	for position, x := from, d.left; position < to; position, x = position+1, x+d.pitch(position) {
		d.stage(b, position, x)
	}
	if from == 0 || !d.Galois {
		b.text(bitLine, 0, styled(faint, "bit"))
		b.text(stageLine, 0, styled(faint, "stage"))
	}
	if from == 0 {
		d.exit(b)
	}
	if to == d.Degree() {
		d.entry(b, end)
	}
	var rows []row
	for y, l := range b.lines {
		if y != tapLine || slices.ContainsFunc(l, func(c cell) bool { return c.char != ' ' }) {
			rows = append(rows, row{line: l})
		}
	}
	low := min(d.bitAt(from), d.bitAt(to-1))
	rows[valueLine].differs = d.state.tone(low, to-from) == differs
	rows[valueLine].shows = func(at site) bool { return at.name == d.Name && at.bit >= low && at.bit < low+to-from }
	return rows
}

func (d drawing) stage(b *band, position, x int) {
	bit := d.bitAt(position)
	if d.Degree() < 1000 || bit%2 == 0 { // longer numbers would run together
		b.centred(bitLine, x+1, styled(faint, strconv.Itoa(bit)))
		b.centred(stageLine, x+1, styled(plain, strconv.Itoa(d.stageAt(position))))
	}
	b.stroke(lidLine, x, plain, "┌─┐")
	b.stroke(valueLine, x, plain, "┤ │◄")
	b.stroke(baseLine, x, plain, "└─┘")
	value := d.state.bit(bit)
	if b.text(valueLine, x+1, line{value}); value.tone != plain {
		b.text(lidLine, x+1, line{value.tone.mark()})
	}
	tap := d.tapAt(position)
	if tap == 0 {
		return
	}
	gate := "(+)"
	// A Fibonacci register inverts its feedback once, however many gates make it.
	if d.XNOR && (d.Galois || position == d.lastGate) {
		gate = "(=)"
	}
	label := styled(wired, strconv.Itoa(d.Term(tap)))
	switch {
	case !d.Galois:
		b.stroke(baseLine, x+1, plain, "┬")
		b.stroke(railLine, x-1, wired, "►")
		b.text(railLine, x, styled(wired, gate))
		b.centred(tapLine, x+1, label)
	case d.pitch(position) > stageWidth:
		b.text(valueLine, x+stageWidth, styled(wired, gate))
		b.stroke(baseLine, x+stageWidth+1, wired, "▲")
		b.stroke(railLine, x+stageWidth+1, wired, "┴")
		b.centred(tapLine, x+stageWidth+1, label)
	default: // the highest Galois tap is the entry itself
		b.text(tapLine, x+stageWidth+entryWidth-len(label), label)
	}
}

func (b *band) centred(y, x int, l line) { b.text(y, x-len(l)/2, l) }

// output draws the wire that leads the output away, with any inverter on it.
func (d drawing) output(b *band, x int, shape string) {
	b.stroke(valueLine, x, plain, shape)
	if d.Invert {
		b.text(valueLine, x+2, styled(wired, "(~)"))
	}
}

// exit draws the end where bits leave.
func (d drawing) exit(b *band) {
	corner := d.left - 2
	if d.Galois {
		b.stroke(baseLine, corner, wired, "│")
		b.stroke(railLine, corner, wired, "└")
	} else {
		b.stroke(railLine, 0, wired, strings.Repeat(" ", d.left+1)+"└─")
	}
	switch {
	case d.Entry == inspect.Dividing:
		b.stroke(valueLine, corner, plain, "┌─")
		b.stroke(railLine, corner-3, plain, "─►")
		b.text(railLine, corner-6, styled(strong, "in"))
		b.text(railLine, corner-1, styled(wired, "(+)"))
	case d.Galois && d.Silent:
		b.stroke(valueLine, corner, plain, "┌─")
	case d.FeedbackOutput || d.Silent:
		b.stroke(valueLine, corner, plain, "  │")
	default:
		d.output(b, 0, "◄"+strings.Repeat("─", d.left-1))
		if b.text(lidLine, 0, styled(strong, cmp.Or(d.Wire, "out"))); d.Galois {
			b.stroke(valueLine, corner, plain, "┬")
		}
	}
}

// entry draws the end where the feedback enters, with its value on the wire.
func (d drawing) entry(b *band, x int) {
	b.stroke(valueLine, x-1, wired, "◄─┐")
	b.text(baseLine, x+1, styled(strong, strconv.Itoa(int(d.entering))))
	b.stroke(railLine, x+1, wired, "┘")
	if d.XNOR && !d.Galois && d.lastGate == 0 {
		b.text(railLine, x-2, styled(wired, "(~)"))
	}
	if !d.FeedbackOutput || d.Silent {
		return
	}
	top, wire, side := cmp.Or(d.Wire, "out"), "┬"+strings.Repeat("─", d.right-4)+"►", "◄ "
	if d.Entry != inspect.Free {
		other := "in"
		if d.Entry == inspect.Undoing {
			top, other, wire, side = other, top, "┬◄───", "► "
		}
		b.text(railLine, x, styled(wired, "(+)"))
		b.stroke(railLine, x+3, plain, side)
		b.text(railLine, x+5, styled(strong, other))
	}
	d.output(b, x+1, wire)
	b.text(lidLine, x+d.right-4, styled(strong, top))
}
