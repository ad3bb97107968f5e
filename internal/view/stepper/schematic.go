package stepper

import (
	"slices"
	"strconv"
	"strings"
)

// The lines of a band, which is as much of the register as fits across the screen.
const (
	indexLine = iota
	lidLine
	valueLine
	baseLine
	railLine
	tapLine
	bandLines
)

// Widths, in columns.
const (
	exitWidth  = 4 // before the first stage
	stageWidth = 4 // a flip-flop and the arrow into it
	gateWidth  = 3
	entryWidth = 2 // after the last stage
	labelWidth = 5 // for an output taken from the feedback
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

// schematic draws an LFSR with its top bit first, in as many bands as it needs.
func (s *subject) schematic(state word, width int) []row {
	degree, margins := s.lfsr.Feedback.Degree(), exitWidth+entryWidth
	if s.lfsr.FeedbackOutput {
		margins += labelWidth
	}
	lastGate := degree - 1
	for s.tapAt(lastGate) == 0 {
		lastGate--
	}
	d := drawing{subject: s, state: state, lastGate: lastGate, entering: s.feedback(state.value)}
	var bands [][]row
	for from := 0; from < degree; {
		to := from + 1
		for used := margins + s.pitch(from); to < degree && used+s.pitch(to) <= width; to++ {
			used += s.pitch(to)
		}
		if to < degree && to-from > 4 {
			to -= (to - from) % 4 // so that bands break between hex digits
		}
		bands, from = append(bands, d.band(from, to, margins)), to
	}
	if !s.shiftsLeft() {
		slices.Reverse(bands)
	}
	return slices.Concat(bands...)
}

// pitch returns the width of the stage at a position, with any gate that feeds it.
func (s *subject) pitch(position int) int {
	if s.lfsr.Galois && s.tapAt(position) != 0 && position < s.lfsr.Feedback.Degree()-1 {
		return stageWidth + gateWidth
	}
	return stageWidth
}

// A drawing is what every band of one schematic shares.
type drawing struct {
	*subject
	state    word
	lastGate int // the position of the tap nearest the entry
	entering uint
}

func (d drawing) band(from, to, margins int) []row {
	end := exitWidth
	for position := from; position < to; position++ {
		end += d.pitch(position)
	}
	b := &band{mirrored: !d.shiftsLeft()}
	for y := range b.lines {
		b.lines[y] = spaces(end - exitWidth + margins)
	}
	b.stroke(railLine, 2, wired, "┄"+strings.Repeat("─", end-2)+"┄")
	b.stroke(valueLine, 2, plain, "┄◄")
	b.stroke(valueLine, end, plain, "─┄")
	for position, x := from, exitWidth; position < to; position, x = position+1, x+d.pitch(position) {
		d.stage(b, position, x)
	}
	if from == 0 {
		d.exit(b)
	}
	if to == d.lfsr.Feedback.Degree() {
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
	rows[valueLine].shows = func(at site) bool { return at.name == "state" && at.bit >= low && at.bit < low+to-from }
	return rows
}

func (d drawing) stage(b *band, position, x int) {
	bit := d.bitAt(position)
	if bit < 1000 || bit%2 == 0 { // longer numbers would run together
		b.centred(indexLine, x+1, styled(faint, strconv.Itoa(bit)))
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
	if d.lfsr.XNOR && (d.lfsr.Galois || position == d.lastGate) {
		gate = "(=)"
	}
	label := styled(wired, strconv.Itoa(tap))
	switch {
	case !d.lfsr.Galois:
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

// exit draws the end where bits leave.
func (d drawing) exit(b *band) {
	b.stroke(valueLine, 0, plain, "◄───")
	b.text(lidLine, 0, styled(strong, "out"))
	if d.lfsr.Galois {
		b.stroke(valueLine, 2, plain, "┬")
		b.stroke(baseLine, 2, wired, "│")
		b.stroke(railLine, 2, wired, "└")
		return
	}
	b.stroke(railLine, 0, wired, strings.Repeat(" ", exitWidth+1)+"└─")
	if d.lfsr.FeedbackOutput {
		b.stroke(valueLine, 0, plain, "    │")
		b.text(lidLine, 0, spaces(3))
	}
}

// entry draws the end where the feedback enters, with its value on the wire.
func (d drawing) entry(b *band, x int) {
	b.stroke(valueLine, x-1, wired, "◄─┐")
	b.text(baseLine, x+1, styled(strong, strconv.Itoa(int(d.entering))))
	b.stroke(railLine, x+1, wired, "┘")
	if d.lfsr.XNOR && !d.lfsr.Galois && d.lastGate == 0 {
		b.text(railLine, x-2, styled(wired, "(~)"))
	}
	if d.lfsr.FeedbackOutput {
		b.stroke(valueLine, x+1, wired, "┬───►")
		b.text(lidLine, x+3, styled(strong, "out"))
	}
}
